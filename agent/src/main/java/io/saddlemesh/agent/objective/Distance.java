package io.saddlemesh.agent.objective;

import io.saddlemesh.agent.problem.Curvature;
import io.saddlemesh.agent.problem.Recession;
import io.saddlemesh.agent.problem.Vectors;
import io.saddlemesh.agent.solve.Program;
import io.saddlemesh.agent.solve.Reals;

/** f(x) = weight·‖x − center‖. */
record Distance(double[] center, double weight) implements Term {
  @Override
  public double value(double[] x) {
    return weight * Reals.distance(x, center);
  }

  @Override
  public double addSubgradient(double[] x, double budget, double[] sum) {
    double distance = Reals.distance(x, center);
    if (distance > 0) {
      for (int j = 0; j < x.length; j++) {
        sum[j] += weight * ((x[j] - center[j]) / distance);
      }
    }
    return 0;
  }

  @Override
  public void describe(Program program) {
    program.addDistance(center, weight);
  }

  @Override
  public void addCurvature(Curvature sum) {
    sum.addNorm(weight);
  }

  @Override
  public Recession recession(double[] direction) {
    return Recession.of(weight * Vectors.norm(direction));
  }
}
