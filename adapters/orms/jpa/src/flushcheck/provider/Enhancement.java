package flushcheck.provider;

import flushcheck.protocol.WorkerFault;
import java.util.Locale;
import java.util.Map;

/** A setting that asks for enhanced or woven entities, and the interface that they then have. */
public record Enhancement(String setting, String marker) {
  /** Providers take any other word for false, and the results would list it as if it were on. */
  static boolean isOn(String name, Map<String, String> properties) {
    String value = properties.get(name);
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "true" -> true;
      case "false" -> false;
      default ->
          throw new WorkerFault(
              "The setting \"%s\" is true or false, not \"%s\"".formatted(name, value));
    };
  }

  /** A provider that cannot enhance a class goes on with the plain one. */
  public void verify(Class<?> entity) {
    if (!Api.of(marker).type().isAssignableFrom(entity)) {
      throw new WorkerFault(
          "%s asks for enhanced entities, but %s was not enhanced: it does not implement %s"
              .formatted(setting, entity.getSimpleName(), marker));
    }
  }
}
