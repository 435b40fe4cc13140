package flushcheck.provider;

import flushcheck.protocol.WorkerFault;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** A library's type, called by reflection because it differs between releases or may be absent. */
public record Api(Class<?> type) {
  public static Api of(String className) {
    return find(className).orElseThrow(() -> new WorkerFault("This release has no " + className));
  }

  static Optional<Api> find(String className) {
    try {
      return Optional.of(new Api(Class.forName(className)));
    } catch (ClassNotFoundException missing) {
      return Optional.empty();
    }
  }

  Object constant(String name) {
    try {
      return type.getField(name).get(null);
    } catch (ReflectiveOperationException missing) {
      throw new WorkerFault("This release has no " + type.getName() + "." + name, missing);
    }
  }

  /** `receiver` is null for a static method. */
  public Object call(Object receiver, String name, Object... args) {
    Method method =
        Arrays.stream(type.getMethods())
            .filter(candidate -> candidate.getName().equals(name) && takes(candidate, args))
            .findFirst()
            .orElseThrow(
                () -> new WorkerFault("This release has no " + type.getName() + "." + name));
    try {
      return method.invoke(receiver, args);
    } catch (InvocationTargetException wrapped) {
      if (wrapped.getCause() instanceof RuntimeException thrown) {
        throw thrown;
      }
      throw new WorkerFault(method + " failed: " + wrapped.getCause(), wrapped);
    } catch (IllegalAccessException misuse) {
      throw new WorkerFault("Cannot call " + method, misuse);
    }
  }

  public boolean has(String method) {
    return Arrays.stream(type.getMethods()).anyMatch(known -> known.getName().equals(method));
  }

  private static boolean takes(Method method, Object[] args) {
    Class<?>[] types =
        MethodType.methodType(void.class, method.getParameterTypes()).wrap().parameterArray();
    return types.length == args.length
        && IntStream.range(0, args.length)
            .allMatch(index -> args[index] == null || types[index].isInstance(args[index]));
  }
}
