package io.saddlemesh.optim.model.penalty;

import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.ProxStep;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The nonsmooth part of a penalty: l1·‖w‖₁ within its bounds. Its proximal step is soft
 * thresholding.
 */
public record L1WithinBounds(Penalty penalty, int dimension)
    implements LocalProblem, Stateful.OfParts {
  public L1WithinBounds {
    penalty =
        new Penalty(
            penalty.l1(),
            0,
            penalty.lower(),
            penalty.upper(),
            penalty.kinked(),
            penalty.interceptEvery());
  }

  @Override
  public double value(double[] x) {
    return penalty.value(x);
  }

  @Override
  public double subgradient(double[] x, double budget, double[] g) {
    Arrays.setAll(g, j -> j < penalty.features() ? penalty.l1At(j) * Math.signum(x[j]) : 0);
    return 0;
  }

  @Override
  public void project(double[] x) {
    penalty.project(x);
  }

  /** Takes only a diagonal metric. */
  @Override
  public ProxStep prox(Metric w, double[] linear, double[] centre, double budget) {
    if (!w.isDiagonal()) {
      throw new IllegalArgumentException("soft thresholding needs a diagonal metric");
    }
    double[] x = new double[dimension];
    double[] slope = new double[dimension];
    for (int j = 0; j < dimension; j++) {
      double weight = w.entry(j, j);
      double rightSide = weight * centre[j] - linear[j];
      if (j < penalty.features()) {
        x[j] = penalty.minimiser(j, weight, rightSide);
        slope[j] = penalty.slopeNear(j, x[j], rightSide - weight * x[j]);
      } else {
        x[j] = rightSide / weight;
      }
    }
    return new ProxStep(x, value(x), slope, 0);
  }

  @Override
  public long work() {
    return 0;
  }

  @Override
  public Map<String, double[]> outputs() {
    return Map.of();
  }

  @Override
  public boolean isLight() {
    return true;
  }

  @Override
  public List<Stateful> parts() {
    return List.of();
  }
}
