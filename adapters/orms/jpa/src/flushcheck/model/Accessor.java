package flushcheck.model;

import flushcheck.protocol.WorkerFault;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;

/** A getter and a setter, since proxies and woven classes notice nothing else. */
public record Accessor(Method getter, Method setter) {
  public static Accessor of(Class<?> type, String field) {
    String name = Character.toUpperCase(field.charAt(0)) + field.substring(1);
    try {
      Method getter = type.getMethod("get" + name);
      return new Accessor(getter, type.getMethod("set" + name, getter.getReturnType()));
    } catch (NoSuchMethodException missing) {
      throw new WorkerFault(type.getName() + " has no property \"" + field + "\"", missing);
    }
  }

  public Object get(Object holder) {
    return invoke(getter, holder);
  }

  public void set(Object holder, Object value) {
    invoke(setter, holder, value);
  }

  private static Object invoke(Method accessor, Object holder, Object... args) {
    try {
      return accessor.invoke(holder, args);
    } catch (InvocationTargetException wrapped) {
      throw new ProviderFailure(wrapped.getCause());
    } catch (IllegalAccessException | IllegalArgumentException misuse) {
      throw new WorkerFault("Cannot call " + accessor + ": " + misuse.getMessage(), misuse);
    }
  }
}
