package flushcheck.jdbc;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.SQLException;

/** Stands between a provider and a JDBC object, whose interface is too wide to delegate by hand. */
abstract class Interceptor implements InvocationHandler {
  private static final Object[] NO_ARGUMENTS = {};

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
    return switch (method.getName()) {
      case "equals" -> proxy == args[0];
      case "hashCode" -> System.identityHashCode(proxy);
      case "toString" -> getClass().getSimpleName();
      default -> intercept(proxy, method, args == null ? NO_ARGUMENTS : args);
    };
  }

  final Outages outages() {
    return outages;
  }

  final Object forward(Object target, Method method, Object[] args) throws Throwable {
    if (outages.overflow() != null) {
      throw outages.overflow();
    }
    try {
      return method.invoke(target, args);
    } catch (StackOverflowError overflow) {
      outages.remember(overflow);
      throw overflow;
    } catch (InvocationTargetException wrapped) {
      outages.remember(wrapped);
      if (wrapped.getCause() instanceof SQLException failure) {
        outages.consider(failure);
      }
      throw wrapped.getCause();
    }
  }
}
