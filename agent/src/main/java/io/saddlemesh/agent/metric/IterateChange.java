package io.saddlemesh.agent.metric;

/**
 * The squared distances, in the metric, that ADMM's midpoints and multipliers have moved over some
 * rounds. {@link PenaltyBalancing} compares the two.
 *
 * @param overruns the number of agents whose latest local solve missed its budget
 */
public record IterateChange(double midpoints, double multipliers, double overruns) {
  public static final IterateChange NONE = new IterateChange(0, 0, 0);

  static IterateChange of(double[] values) {
    return new IterateChange(values[0], values[1], values[2]);
  }

  double[] figures() {
    return new double[] {midpoints, multipliers, overruns};
  }
}
