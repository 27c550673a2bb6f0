package io.saddlemesh.optim.composite;

import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.solve.Projections;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;

/** Gives a point of a region the exact zeros and bounds that a model's own solve found. */
record ActiveSetProjection(Region region, double[] lower, double[] upper) {
  /** The nearest point of the region to x that has them; x itself if there is none. */
  double[] project(double[] x, double[] pattern) {
    double[] low = lower.clone();
    double[] high = upper.clone();
    boolean differs = false;
    for (int j = 0; j < x.length; j++) {
      if (pattern[j] == 0 || pattern[j] == lower[j] || pattern[j] == upper[j]) {
        low[j] = pattern[j];
        high[j] = pattern[j];
        differs |= x[j] != pattern[j];
      } else if (x[j] == 0 || x[j] == lower[j] || x[j] == upper[j]) {
        low[j] = x[j];
        high[j] = x[j];
      }
    }
    if (!differs) {
      return x;
    }
    ProximalSubproblem program = new ProximalSubproblem(x.length);
    region.describe(program);
    program.requireBounds(low, high);
    double[] projected = x.clone();
    return Projections.project(program, projected) && program.allows(projected) ? projected : x;
  }
}
