package flushcheck.unit;

import flushcheck.protocol.Mapping;
import jakarta.persistence.SharedCacheMode;
import jakarta.persistence.ValidationMode;
import jakarta.persistence.spi.ClassTransformer;
import jakarta.persistence.spi.PersistenceUnitInfo;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import javax.sql.DataSource;

/**
 * What persistence.xml would say. It is a dynamic proxy because each version of the API changes
 * PersistenceUnitInfo in ways that no one class could implement.
 */
record UnitInfo(
    String name, Mapping mapping, EntityLoader loader, DataSource dataSource, Properties properties)
    implements InvocationHandler {

  PersistenceUnitInfo proxy() {
    Class<?>[] types = {PersistenceUnitInfo.class};
    return (PersistenceUnitInfo)
        Proxy.newProxyInstance(UnitInfo.class.getClassLoader(), types, this);
  }

  @Override
  public Object invoke(Object proxy, Method method, Object[] args) {
    return switch (method.getName()) {
      case "getPersistenceUnitName", "toString" -> name;
      case "getPersistenceProviderClassName" -> mapping.provider();
      case "getPersistenceUnitRootUrl" ->
          UnitInfo.class.getProtectionDomain().getCodeSource().getLocation();
      case "getPersistenceXMLSchemaVersion" -> "2.2";
      case "getTransactionType" -> constant(method, "RESOURCE_LOCAL");
      case "getDefaultToOneFetchType" -> constant(method, "EAGER");
      case "getNonJtaDataSource" -> dataSource;
      case "getManagedClassNames", "getAllClassNames" -> new ArrayList<>(mapping.managed());
      case "excludeUnlistedClasses" -> true;
      case "getSharedCacheMode" ->
          mapping.cached() ? SharedCacheMode.ENABLE_SELECTIVE : SharedCacheMode.NONE;
      case "getValidationMode" ->
          mapping.validators() == null ? ValidationMode.NONE : ValidationMode.CALLBACK;
      case "getProperties" -> properties;
      case "getClassLoader" -> loader;
      case "getNewTempClassLoader" -> loader.untransformed();
      case "addTransformer" -> {
        loader.addTransformer((ClassTransformer) args[0]);
        yield null;
      }
      case "equals" -> proxy == args[0];
      case "hashCode" -> name.hashCode();
      default -> method.getReturnType() == List.class ? new ArrayList<>() : null;
    };
  }

  private static Object constant(Method method, String name) {
    return Arrays.stream(method.getReturnType().getEnumConstants())
        .filter(constant -> constant.toString().equals(name))
        .findFirst()
        .orElseThrow();
  }
}
