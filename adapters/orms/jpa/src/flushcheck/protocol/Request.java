package flushcheck.protocol;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonDeserializationContext;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonElement;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Any request of adapters/worker/protocol.ts. What its command does not use is null. */
public record Request(
    String command,
    int protocol,
    Database connection,
    Map<String, String> settings,
    Mapping source,
    boolean first,
    List<Step> steps) {

  public static final Gson JSON =
      new GsonBuilder()
          .registerTypeHierarchyAdapter(Enum.class, (JsonDeserializer<Object>) Request::constant)
          .create();

  public Request {
    settings = settings == null ? Map.of() : settings;
  }

  /** `to-one` is TO_ONE. A word that the enum lacks is null. */
  private static Object constant(JsonElement word, Type type, JsonDeserializationContext context) {
    String name = word.getAsString().replace('-', '_');
    return Arrays.stream(((Class<?>) type).getEnumConstants())
        .filter(constant -> constant.toString().equalsIgnoreCase(name))
        .findFirst()
        .orElse(null);
  }
}
