package morphrank.worker;

/** What the instrumented code of one {@link World} has done. It is public because that code has another loader. */
public abstract class Meter {
  /** Unwinds code that has used up its steps. */
  static final class OutOfSteps extends Error {
    private static final long serialVersionUID = 1;

    OutOfSteps() {
      super("the loop goes on for too long", null, false, false);
    }
  }

  World world;
  /** Set when the steps ran out, since the subject may catch the error. */
  volatile boolean exhausted;

  /** Allows so many backward jumps in the subject, and in other code. */
  protected abstract void allow(long subjectSteps, long otherSteps);

  protected abstract long subjectStepsLeft();

  protected abstract long otherStepsLeft();

  /** Whether the changed code of a mutant has run since the last call. */
  protected abstract boolean takeReached();

  /** By the numbers of {@link Places}. */
  protected abstract boolean[] hits();

  public final Error outOfSteps() {
    exhausted = true;
    return new OutOfSteps();
  }

  public final void initialiserStarts(String className) {
    world.initialiserStarts(className);
  }

  public final void initialiserEnds(String className) {
    world.initialiserEnds(className);
  }

  public final void processStarts(Object command) {
    world.files.escapes.processStarts(command);
  }

  public final boolean[] coverageProbes(String className, int count) {
    return world.coverage.computeIfAbsent(className, name -> new boolean[count]);
  }
}
