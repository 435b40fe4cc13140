package flushcheck.model;

import flushcheck.protocol.WorkerFault;

/** The generated classes of a unit. */
public record Classes(ClassLoader loader) {
  public Class<?> named(String className) {
    try {
      return loader.loadClass(className);
    } catch (ClassNotFoundException missing) {
      throw new WorkerFault("The mapping has no class " + className, missing);
    }
  }

  public Object create(String className) {
    try {
      return named(className).getConstructor().newInstance();
    } catch (ReflectiveOperationException failure) {
      throw new WorkerFault("Cannot create a " + className + ": " + failure, failure);
    }
  }
}
