package ibk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import weka.classifiers.lazy.IBk;
import weka.core.Attribute;
import weka.core.DenseInstance;
import weka.core.Instance;
import weka.core.Instances;

/** One input of the subject: training data, the number of classes and a test case. */
public record Problem(List<Sample> training, int classes, double[] testCase) {
  /**
   * The label that Weka's IBk predicts. Each test case gets a new classifier, because IBk widens its attribute ranges
   * with every case it sees, so that one prediction can change the next.
   */
  public int predict(int k) throws Exception {
    ArrayList<Attribute> attributes = new ArrayList<>();
    for (int i = 0; i < testCase.length; i++) attributes.add(new Attribute("a" + i));
    attributes.add(new Attribute("class", IntStream.range(0, classes).mapToObj(Integer::toString).toList()));
    Instances data = new Instances("training", attributes, training.size());
    data.setClassIndex(testCase.length);
    for (Sample sample : training) data.add(instance(sample.attributes(), sample.label()));

    IBk classifier = new IBk(k);
    classifier.buildClassifier(data);
    Instance unlabelled = instance(testCase, Double.NaN);
    unlabelled.setDataset(data);
    double label = classifier.classifyInstance(unlabelled);
    return Double.isNaN(label) ? -1 : (int) label;
  }

  private static Instance instance(double[] attributes, double label) {
    double[] values = Arrays.copyOf(attributes, attributes.length + 1);
    values[attributes.length] = label;
    return new DenseInstance(1, values);
  }
}
