package flushcheck.model;

import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Marks its cause as thrown by the provider. Nothing else is held against it, so the calls given to
 * `call` and `run` hold nothing of the worker's that could throw.
 */
public final class ProviderFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public ProviderFailure(Throwable cause) {
    super(null, cause, false, false);
  }

  public static <T> T call(Supplier<T> call) {
    try {
      return call.get();
    } catch (RuntimeException | StackOverflowError | AssertionError thrown) {
      throw new ProviderFailure(thrown);
    }
  }

  /** Loops over a live collection. Only its iterator's exceptions are marked. */
  public static void loop(Iterable<Object> members, Consumer<Object> body) {
    Iterator<Object> iterator = call(members::iterator);
    while (call(iterator::hasNext)) {
      body.accept(call(iterator::next));
    }
  }

  public static void run(Runnable call) {
    call(
        () -> {
          call.run();
          return null;
        });
  }
}
