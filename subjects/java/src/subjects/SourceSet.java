package subjects;

import java.util.Random;
import java.util.SplittableRandom;

/** The source set chosen with {@code --sources NAME}. Any name gives a set, since the inputs are drawn from it. */
public final class SourceSet {
  private SourceSet() {}

  /** Gives the same numbers for the same source set and purpose, whichever relations run and in whatever order. */
  public static Random random(String purpose) {
    long seed = (System.getProperty("morphrank.sources", "test1") + "/" + purpose).hashCode();
    // The first numbers of java.util.Random are alike for like seeds, so the seed is scrambled.
    return new Random(new SplittableRandom(seed).nextLong());
  }
}
