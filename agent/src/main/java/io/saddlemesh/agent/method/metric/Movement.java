package io.saddlemesh.agent.method.metric;

/**
 * How far midpoints and multipliers have moved over some rounds, as squared lengths in the metric.
 *
 * @param overruns the number of agents whose latest local solve missed its budget
 */
public record Movement(double midpoints, double multipliers, double overruns) {
  public static final Movement NONE = new Movement(0, 0, 0);

  static Movement of(double[] figures) {
    return new Movement(figures[0], figures[1], figures[2]);
  }

  double[] figures() {
    return new double[] {midpoints, multipliers, overruns};
  }
}
