package io.saddlemesh.coordinator.result;

import io.saddlemesh.protocol.Sample;
import java.util.Arrays;
import java.util.List;

/** Makes one point of the agents' estimates, for a run that ends with no certified one. */
public final class Estimates {
  private Estimates() {}

  /** The mean, which is exact in a coordinate on which all agree, such as a zero or a bound. */
  public static double[] mean(List<Sample> samples) {
    double[] first = samples.get(0).x();
    double[] shift = new double[first.length];
    for (Sample sample : samples) {
      for (int j = 0; j < shift.length; j++) {
        shift[j] += sample.x()[j] / samples.size() - first[j] / samples.size();
      }
    }
    Arrays.setAll(shift, j -> first[j] + shift[j]);
    return shift;
  }
}
