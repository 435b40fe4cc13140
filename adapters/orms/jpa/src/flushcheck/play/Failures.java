package flushcheck.play;

import flushcheck.protocol.Causes;
import flushcheck.protocol.Reply.Failure;
import flushcheck.protocol.WorkerFault;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** Says who raised what a provider threw, in words that are the same on every run. */
public final class Failures {
  private static final List<Class<?>> CRASHES =
      List.of(
          ArithmeticException.class,
          ArrayStoreException.class,
          AssertionError.class,
          ClassCastException.class,
          ConcurrentModificationException.class,
          IndexOutOfBoundsException.class,
          NegativeArraySizeException.class,
          NoSuchElementException.class,
          NullPointerException.class,
          StackOverflowError.class);

  private static final Set<String> INTERNAL_ASSERTIONS =
      Set.of("org.hibernate.AssertionFailure", "org.apache.openjpa.util.InternalException");

  /** MariaDB's connection number, and the statement that OpenJPA appends with its hash code. */
  private static final Pattern DECORATION =
      Pattern.compile("\\(conn=\\d+\\) | \\{(prep)?stmnt \\d+.*", Pattern.DOTALL);

  private static final Pattern IDENTITY_HASH =
      Pattern.compile("(\\w\\.[\\w$]+ ?)@\\p{XDigit}{1,8}\\b");
  private static final Pattern SPACE = Pattern.compile("\\s+");
  private static final Pattern PROVIDER = Pattern.compile("org\\.(hibernate|eclipse|apache)\\.");
  private static final int MAX_FRAMES = 60;

  private Failures() {}

  public static Failure classify(int step, Throwable thrown) {
    SQLException refusal = null;
    Throwable crash = null;
    for (Throwable link : Causes.of(thrown)) {
      if (link instanceof WorkerFault fault) {
        throw fault;
      } else if (link instanceof OutOfMemoryError || link instanceof LinkageError) {
        throw new WorkerFault("The JVM could not run the provider: " + link, link);
      } else if (link instanceof SQLException sql) {
        refusal = sql;
      } else if (isCrash(link)) {
        crash = link;
      }
    }
    Throwable root = Causes.root(thrown);
    List<String> stack = framesOf(crash == null ? root : crash);
    if (refusal != null) {
      return new Failure(
          step, "database", typeOf(thrown), messageOf(refusal), codeOf(refusal), stack);
    }
    if (crash != null) {
      return new Failure(
          step, "runtime", typeOf(crash), (messageOf(crash) + placeOf(crash)).strip(), null, stack);
    }
    String prefix = typeOf(root).equals(typeOf(thrown)) ? "" : typeOf(root) + ": ";
    return new Failure(step, "orm", typeOf(thrown), prefix + messageOf(root), null, stack);
  }

  private static List<String> framesOf(Throwable thrown) {
    return Arrays.stream(thrown.getStackTrace())
        .filter(frame -> PROVIDER.matcher(frame.getClassName()).lookingAt())
        .limit(MAX_FRAMES)
        .map(Failures::frameText)
        .toList();
  }

  private static String frameText(StackTraceElement frame) {
    return "%s.%s (%s:%d)"
        .formatted(
            frame.getClassName(),
            frame.getMethodName(),
            frame.getFileName(),
            frame.getLineNumber());
  }

  private static boolean isCrash(Throwable link) {
    return CRASHES.stream().anyMatch(type -> type.isInstance(link))
        || INTERNAL_ASSERTIONS.contains(link.getClass().getName());
  }

  /** PostgreSQL has only SQLSTATEs. SQLite has none, and its numbers say less than its messages. */
  private static String codeOf(SQLException refusal) {
    if (refusal.getSQLState() == null) {
      return null;
    }
    return refusal.getErrorCode() > 0
        ? String.valueOf(refusal.getErrorCode())
        : refusal.getSQLState();
  }

  private static String typeOf(Throwable thrown) {
    return thrown.getClass().getSimpleName();
  }

  private static String messageOf(Throwable thrown) {
    String message = Objects.toString(thrown.getMessage(), "");
    message = DECORATION.matcher(message).replaceAll("");
    message = IDENTITY_HASH.matcher(message).replaceAll("$1");
    return SPACE.matcher(message).replaceAll(" ").strip();
  }

  /** Where a stack overflows depends on what the JIT has compiled, so that place is left out. */
  private static String placeOf(Throwable crash) {
    if (crash instanceof StackOverflowError) {
      return "";
    }
    return Arrays.stream(crash.getStackTrace())
        .filter(frame -> !frame.getClassName().startsWith("java."))
        .findFirst()
        .map(frame -> " (in " + frame.getClassName() + "." + frame.getMethodName() + ")")
        .orElse("");
  }
}
