package flushcheck.jdbc;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.SQLException;
import java.util.regex.Pattern;

/** Stands between a provider and a JDBC object, whose interface is too wide to delegate by hand. */
abstract class Interceptor implements InvocationHandler {
  private static final Object[] NO_ARGUMENTS = {};

  /** Some tens of kilobytes of stack: more than a driver needs, even while it loads its classes. */
  private static final int RESERVED_FRAMES = 2_000;

  /** The calls during which a driver may talk to its server. */
  private static final Pattern SENDS =
      Pattern.compile("execute.*|prepare.*|close|commit|rollback|setAutoCommit");

  private final Outages outages;

  Interceptor(Outages outages) {
    this.outages = outages;
  }

  abstract Object intercept(Object proxy, Method method, Object[] args) throws Throwable;

  final <T> T proxy(Class<T> type) {
    return type.cast(
        Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {type}, this));
  }

  @Override
  public final Object invoke(Object proxy, Method method, Object[] args) throws Throwable {
    if (SENDS.matcher(method.getName()).matches()) {
      reserve(RESERVED_FRAMES);
    }
    return switch (method.getName()) {
      case "equals" -> proxy == args[0];
      case "hashCode" -> System.identityHashCode(proxy);
      case "toString" -> getClass().getSimpleName();
      default -> intercept(proxy, method, args == null ? NO_ARGUMENTS : args);
    };
  }

  /**
   * Makes a stack that is nearly full overflow here. Inside a driver, an overflow can stop it
   * halfway through a message, and its next call then never ends.
   */
  private static int reserve(int frames) {
    return frames == 0 ? 0 : 1 + reserve(frames - 1);
  }

  final Outages outages() {
    return outages;
  }

  final Object forward(Object target, Method method, Object[] args) throws Throwable {
    try {
      return method.invoke(target, args);
    } catch (InvocationTargetException wrapped) {
      if (wrapped.getCause() instanceof SQLException failure) {
        outages.consider(failure);
      }
      throw wrapped.getCause();
    }
  }
}
