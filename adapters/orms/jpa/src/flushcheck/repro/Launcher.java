package flushcheck.repro;

import com.google.gson.Gson;
import flushcheck.play.Failures;
import flushcheck.protocol.Causes;
import flushcheck.protocol.WorkerFault;
import flushcheck.provider.Api;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;

/**
 * Runs an exported test under JUnit, and writes how it ended to a file. The arguments are the
 * test's class and that file. JUnit is called by reflection, so that a worker compiles without it.
 */
public final class Launcher {
  private static final String PLATFORM = "org.junit.platform.";
  private static final String LAUNCHER = PLATFORM + "launcher.";
  private static final String SUMMARY = LAUNCHER + "listeners.TestExecutionSummary";

  private Launcher() {}

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    Files.writeString(Path.of(args[1]), new Gson().toJson(reportOf(run(args[0]))));
    // A test that hangs leaves its thread behind.
    System.exit(0);
  }

  private static Object run(String testClass) throws ReflectiveOperationException {
    Object selector =
        Api.of(PLATFORM + "engine.discovery.DiscoverySelectors")
            .call(null, "selectClass", testClass);
    Api builders = Api.of(LAUNCHER + "core.LauncherDiscoveryRequestBuilder");
    Object builder = builders.call(builders.call(null, "request"), "selectors", List.of(selector));
    Api summaries = Api.of(LAUNCHER + "listeners.SummaryGeneratingListener");
    Object listener = summaries.type().getConstructor().newInstance();
    Object listeners = Array.newInstance(Api.of(LAUNCHER + "TestExecutionListener").type(), 1);
    Array.set(listeners, 0, listener);
    Object launcher = Api.of(LAUNCHER + "core.LauncherFactory").call(null, "create");
    Api.of(LAUNCHER + "Launcher")
        .call(launcher, "execute", builders.call(builder, "build"), listeners);
    return summaries.call(listener, "getSummary");
  }

  private static Map<String, Object> reportOf(Object summary) {
    Api summaries = Api.of(SUMMARY);
    List<?> failures = (List<?>) summaries.call(summary, "getFailures");
    if (failures.isEmpty()) {
      boolean ran = (Long) summaries.call(summary, "getTestsSucceededCount") > 0;
      return ran ? Map.of("result", "passed") : broken("JUnit ran no test");
    }
    Throwable thrown =
        (Throwable) Api.of(SUMMARY + "$Failure").call(failures.get(0), "getException");
    boolean inTest = (Long) summaries.call(summary, "getTestsFailedCount") > 0;
    return inTest ? failureOf(thrown) : broken(Causes.root(thrown).toString());
  }

  private static Map<String, Object> failureOf(Throwable thrown) {
    if (thrown instanceof TimeoutException) {
      return Map.of("result", "hung");
    }
    Api assertions = Api.of("org.opentest4j.AssertionFailedError");
    if (assertions.type().isInstance(thrown)) {
      Map<String, Object> report = new HashMap<>();
      report.put("result", "wrong");
      report.put("message", thrown.getMessage());
      Object actual = assertions.call(thrown, "getActual");
      if (actual != null
          && Api.of("org.opentest4j.ValueWrapper").call(actual, "getEphemeralValue")
              instanceof List<?> items) {
        report.put("actual", items);
      }
      return report;
    }
    try {
      return Map.of("result", "threw", "failure", Failures.classify(0, thrown));
    } catch (WorkerFault fault) {
      return broken(fault.getMessage());
    }
  }

  private static Map<String, Object> broken(String message) {
    return Map.of("result", "broken", "message", message);
  }
}
