package morphrank.worker;

/** What instrumented code calls. Each {@link World} loads its own copy, so a stray thread cannot disturb the next. */
public final class Probe extends Meter {
  public static final Probe METER = new Probe();

  private static final boolean[] HITS = new boolean[Places.MOST];
  private static long subjectSteps = Long.MAX_VALUE;
  private static long otherSteps = Long.MAX_VALUE;
  private static boolean reached;

  private Probe() {}

  public static void hit(int place) {
    HITS[place] = true;
  }

  public static void reach() {
    reached = true;
  }

  public static void subjectStep() {
    if (--subjectSteps < 0) throw METER.outOfSteps();
  }

  public static void otherStep() {
    if (--otherSteps < 0) throw METER.outOfSteps();
  }

  public static void starts(String className) {
    METER.initialiserStarts(className);
  }

  public static void ends(String className) {
    METER.initialiserEnds(className);
  }

  public static void spawns(Object command) {
    METER.processStarts(command);
  }

  public static boolean[] jacoco(String className, int count) {
    return METER.coverageProbes(className, count);
  }

  @Override
  protected void allow(long subject, long other) {
    subjectSteps = subject;
    otherSteps = other;
  }

  @Override
  protected long subjectStepsLeft() {
    return subjectSteps;
  }

  @Override
  protected long otherStepsLeft() {
    return otherSteps;
  }

  @Override
  protected boolean takeReached() {
    boolean was = reached;
    reached = false;
    return was;
  }

  @Override
  protected boolean[] hits() {
    return HITS;
  }
}
