package ibk;

import static ibk.Sources.ATTRIBUTES;
import static ibk.Sources.CLASSES;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import subjects.SourceSet;

/**
 * The 11 relations of a k-nearest-neighbour classifier, numbered as in the paper. Three facts of IBk matter: it scales
 * each attribute by its range over the training data and the test case, it lets every sample that ties with the k-th
 * neighbour vote, and it gives a tied vote to the lowest label.
 */
class IbkRelationsTest {
  private final Random random = SourceSet.random("follow-ups");

  /** Holds because of the scaling, which undoes any affine map with a factor other than zero. */
  @Test
  void mr01AffineMap() throws Exception {
    assertPredictionKept(3, (source, predicted) -> {
      List<Integer> mapped = permutation(ATTRIBUTES).subList(0, random.nextInt(1, ATTRIBUTES));
      double factor = random.nextDouble(2, 10) * (random.nextBoolean() ? 1 : -1);
      double offset = random.nextDouble(-100, 100);
      return withAttributes(source, values -> IntStream.range(0, ATTRIBUTES)
          .mapToDouble(i -> mapped.contains(i) ? factor * values[i] + offset : values[i])
          .toArray());
    });
  }

  @Test
  void mr02PermuteAttributes() throws Exception {
    assertPredictionKept(3, (source, predicted) -> {
      List<Integer> order = permutation(ATTRIBUTES);
      return withAttributes(source, values -> order.stream().mapToDouble(i -> values[i]).toArray());
    });
  }

  /** Uninformative means constant: a random attribute would change the distances. */
  @Test
  void mr03AddUninformativeAttribute() throws Exception {
    assertPredictionKept(3, (source, predicted) -> {
      double constant = random.nextDouble(100);
      return withAttributes(source, values -> append(values, constant));
    });
  }

  /** The ranges already included the test case, so adding it moves no distance. */
  @Test
  void mr04AddTestCaseToTraining() throws Exception {
    assertPredictionKept(3, (source, predicted) -> adding(source, Stream.of(new Sample(source.testCase(), predicted))));
  }

  @Test
  void mr05DuplicatePredictedClass() throws Exception {
    assertPredictionKept(3, (source, predicted) ->
        adding(source, source.training().stream().filter(sample -> sample.label() == predicted)));
  }

  /** Narrowed: the new labels are higher than the old ones, or they would win the votes that tie. */
  @Test
  void mr06MoveOthersToNewClasses() throws Exception {
    assertPredictionKept(3, (source, predicted) -> {
      List<Sample> training = source.training().stream()
          .map(sample -> sample.label() != predicted && random.nextBoolean() ? inNewClass(sample) : sample)
          .toList();
      return new Problem(training, 2 * CLASSES, source.testCase());
    });
  }

  @Test
  void mr07PermuteLabels() throws Exception {
    for (Problem source : Sources.problems()) {
      List<Integer> labels = permutation(CLASSES);
      List<Sample> training =
          source.training().stream().map(sample -> sample.withLabel(labels.get(sample.label()))).toList();
      assertEquals(source.predict(1), labels.indexOf(new Problem(training, CLASSES, source.testCase()).predict(1)));
    }
  }

  @Test
  void mr08AddMarkingAttribute() throws Exception {
    assertPredictionKept(1, (source, predicted) -> {
      Function<Sample, Sample> mark =
          sample -> new Sample(append(sample.attributes(), sample.label() == predicted ? 1 : 0), sample.label());
      return new Problem(source.training().stream().map(mark).toList(), CLASSES, append(source.testCase(), 1));
    });
  }

  @Test
  void mr09DuplicateOtherClasses() throws Exception {
    assertPredictionKept(1, (source, predicted) -> adding(
        new Problem(source.training(), 2 * CLASSES, source.testCase()),
        source.training().stream().filter(sample -> sample.label() != predicted).map(IbkRelationsTest::inNewClass)));
  }

  /** Narrowed as {@link #removing} says. */
  @Test
  void mr10RemoveOtherClass() throws Exception {
    assertPredictionKept(1, (source, predicted) -> {
      int other = (predicted + random.nextInt(1, CLASSES)) % CLASSES;
      return removing(source, sample -> sample.label() == other);
    });
  }

  /** Narrowed as {@link #removing} says. */
  @Test
  void mr11RemoveOtherSamples() throws Exception {
    assertPredictionKept(1, (source, predicted) ->
        removing(source, sample -> sample.label() != predicted && random.nextBoolean()));
  }

  private static void assertPredictionKept(int k, BiFunction<Problem, Integer, Problem> followUp) throws Exception {
    for (Problem source : Sources.problems()) {
      int predicted = source.predict(k);
      assertEquals(predicted, followUp.apply(source, predicted).predict(k));
    }
  }

  private static Problem withAttributes(Problem source, UnaryOperator<double[]> change) {
    List<Sample> training = source.training().stream()
        .map(sample -> new Sample(change.apply(sample.attributes()), sample.label()))
        .toList();
    return new Problem(training, source.classes(), change.apply(source.testCase()));
  }

  private static Problem adding(Problem source, Stream<Sample> samples) {
    List<Sample> training = Stream.concat(source.training().stream(), samples).toList();
    return new Problem(training, source.classes(), source.testCase());
  }

  /** A sample with an attribute's least or greatest value stays: without it the scaling changes every distance. */
  private static Problem removing(Problem source, Predicate<Sample> unwanted) {
    List<Sample> extremes = new ArrayList<>();
    for (int attribute = 0; attribute < ATTRIBUTES; attribute++) {
      int i = attribute;
      Comparator<Sample> byValue = Comparator.comparingDouble(sample -> sample.attributes()[i]);
      extremes.add(Collections.min(source.training(), byValue));
      extremes.add(Collections.max(source.training(), byValue));
    }
    List<Sample> training = source.training().stream().filter(unwanted.negate().or(extremes::contains)).toList();
    return new Problem(training, source.classes(), source.testCase());
  }

  private static Sample inNewClass(Sample sample) {
    return sample.withLabel(CLASSES + sample.label());
  }

  private static double[] append(double[] values, double value) {
    return DoubleStream.concat(Arrays.stream(values), DoubleStream.of(value)).toArray();
  }

  private List<Integer> permutation(int size) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, size).boxed().toList());
    Collections.shuffle(order, random);
    return order;
  }
}
