package morphrank.worker;

import java.util.List;
import java.util.regex.Pattern;

/** The outcome of one relation: that of its first check that fails, and skipped only if no check passes. */
final class Verdict {
  private static final Pattern TIME_LIMIT = Pattern.compile("(?s).*execution (timed out after|exceeded timeout of) \\d+.*");

  private final World world;
  private String failure;
  private boolean hasPassed;
  private long started;
  private long ended;
  /** What the failing check threw, if anything. */
  Throwable thrown;

  Verdict(World world) {
    this.world = world;
  }

  /** The framework has found the test, and what follows is the relation's own time. */
  synchronized void start() {
    if (started == 0) started = System.nanoTime();
  }

  synchronized void end() {
    ended = System.nanoTime();
  }

  synchronized double ms() {
    return started == 0 ? 0 : ((ended == 0 ? System.nanoTime() : ended) - started) / 1e6;
  }

  synchronized void pass() {
    if (world.meter.exhausted) fail("timeout", null);
    hasPassed = true;
  }

  void fail(Throwable cause) {
    fail(world.meter.exhausted ? "timeout" : outcomeOf(cause), cause);
  }

  synchronized void fail(String outcome, Throwable cause) {
    if (failure != null) return;
    failure = outcome;
    thrown = cause;
  }

  synchronized boolean hasFailed() {
    return failure != null;
  }

  synchronized String outcome() {
    return failure != null ? failure : hasPassed ? "held" : "skipped";
  }

  private String outcomeOf(Throwable cause) {
    if (cause instanceof VerifyError || cause instanceof ClassFormatError) return "nonviable";
    if (isTimeLimit(cause)) return "timeout";
    Throwable first = firstOfSeveral(cause);
    if (first != null) return outcomeOf(first);
    if (!(cause instanceof AssertionError)) return "crashed";
    // Whose assertion it is shows in which code is nearer to the throw: the test's or the program's.
    for (StackTraceElement frame : cause.getStackTrace()) {
      if (world.files.isTest(frame.getClassName())) break;
      if (world.files.isProgram(frame.getClassName())) return "crashed";
    }
    return "violated";
  }

  /** Whether a limit that the test set itself has run out. */
  private static boolean isTimeLimit(Throwable cause) {
    switch (cause.getClass().getName()) {
      case "org.junit.runners.model.TestTimedOutException":
        return true;
      case "java.util.concurrent.TimeoutException":
        return String.valueOf(cause.getMessage()).contains(") timed out after ");
      case "org.opentest4j.AssertionFailedError":
        return TIME_LIMIT.matcher(String.valueOf(cause.getMessage())).matches();
      default:
        return false;
    }
  }

  /** {@code assertAll} gathers whatever its parts throw into an assertion error. */
  private static Throwable firstOfSeveral(Throwable cause) {
    if (!cause.getClass().getName().equals("org.opentest4j.MultipleFailuresError")) return null;
    try {
      List<?> failures = (List<?>) cause.getClass().getMethod("getFailures").invoke(cause);
      return failures.isEmpty() ? null : (Throwable) failures.get(0);
    } catch (ReflectiveOperationException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
