package flushcheck.unit;

import flushcheck.protocol.WorkerFault;
import jakarta.persistence.spi.ClassTransformer;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Loads one mapping's classes through the provider's transformers, as a container does. */
final class EntityLoader extends ClassLoader {
  private static final String SUFFIX = ".class";

  private final Map<String, byte[]> classes;
  private final List<ClassTransformer> transformers = new ArrayList<>();

  EntityLoader(Map<String, byte[]> classes) {
    super(EntityLoader.class.getClassLoader());
    this.classes = classes;
  }

  void addTransformer(ClassTransformer transformer) {
    transformers.add(transformer);
  }

  /** A loader in which the provider can inspect the classes before it transforms them. */
  EntityLoader untransformed() {
    return new EntityLoader(classes);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    byte[] bytes = classes.get(name);
    if (bytes == null) {
      throw new ClassNotFoundException(name);
    }
    for (ClassTransformer transformer : transformers) {
      bytes = transform(transformer, name, bytes);
    }
    return defineClass(name, bytes, 0, bytes.length);
  }

  /** Hibernate loads a class whose file it cannot find, and does so before it adds its enhancer. */
  @Override
  protected URL findResource(String path) {
    if (!path.endsWith(SUFFIX)) {
      return null;
    }
    byte[] bytes =
        classes.get(path.substring(0, path.length() - SUFFIX.length()).replace('/', '.'));
    return bytes == null ? null : MemoryFile.url(path, bytes);
  }

  private byte[] transform(ClassTransformer transformer, String name, byte[] bytes) {
    try {
      byte[] transformed = transformer.transform(this, name.replace('.', '/'), null, null, bytes);
      return transformed == null ? bytes : transformed;
    } catch (Exception refusal) {
      // The checked exception differs from one version of the API to the next.
      throw new WorkerFault("The provider could not transform " + name + ": " + refusal, refusal);
    }
  }
}
