package ibk;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import subjects.SourceSet;

/** Five random data sets as in the paper: four attributes in [0, 100], labels 0 to 5 and up to 200 rows. */
final class Sources {
  static final int ATTRIBUTES = 4;
  static final int CLASSES = 6;
  private static final int DATA_SETS = 5;
  private static final int TEST_CASES = 6;

  private Sources() {}

  static List<Problem> problems() {
    Random random = SourceSet.random("data");
    List<Problem> problems = new ArrayList<>();
    for (int set = 0; set < DATA_SETS; set++) {
      int rows = random.nextInt(20, 201);
      List<Sample> training =
          Stream.generate(() -> new Sample(point(random), random.nextInt(CLASSES))).limit(rows).toList();
      for (int i = 0; i < TEST_CASES; i++) problems.add(new Problem(training, CLASSES, point(random)));
    }
    return problems;
  }

  /** Real numbers, so no two distances tie. Rounding would break a tie differently after relations 1 and 2. */
  private static double[] point(Random random) {
    return random.doubles(ATTRIBUTES, 0, 100).toArray();
  }
}
