package ibk;

/** A row of training data. Labels count from 0. */
public record Sample(double[] attributes, int label) {
  public Sample withLabel(int other) {
    return new Sample(attributes, other);
  }
}
