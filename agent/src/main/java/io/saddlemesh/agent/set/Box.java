package io.saddlemesh.agent.set;

import io.saddlemesh.agent.solve.Vectors;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;

/** lower ≤ x ≤ upper, where either may be infinite. */
record Box(double[] lower, double[] upper) implements Region {
  Box {
    for (int j = 0; j < lower.length; j++) {
      if (!(lower[j] <= upper[j])
          || lower[j] == Double.POSITIVE_INFINITY
          || upper[j] == Double.NEGATIVE_INFINITY) {
        throw new BadInputException(
            "the box is empty: no number lies between lower "
                + Text.number(lower[j], 15)
                + " and upper "
                + Text.number(upper[j], 15)
                + (lower.length > 1 ? " in coordinate " + (j + 1) : ""));
      }
    }
  }

  @Override
  public void project(double[] x) {
    for (int j = 0; j < x.length; j++) {
      x[j] = Vectors.clamp(x[j], lower[j], upper[j]);
    }
  }
}
