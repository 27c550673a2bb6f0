package io.saddlemesh.optim.newton;

import static io.saddlemesh.optim.newton.NewtonTolerances.LEAST_EXACT_PIVOT;
import static io.saddlemesh.optim.newton.NewtonTolerances.RIDGE;

import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.penalty.DensePenalisedQuadratic;
import io.saddlemesh.optim.model.penalty.Penalty;
import io.saddlemesh.optim.model.sums.NewtonStatistics;
import java.util.Arrays;

/**
 * One proximal Newton step. It minimises the penalty plus the second-order expansion of the pooled
 * loss about the current point.
 *
 * @param target where the step ends, with exact zeros and bounds
 * @param decrease the fall that the gradient and the penalty promise for the whole step
 * @param leftover the part of the duality gap that the ridge against collinear columns leaves
 * @param exact whether that ridge was far below every pivot, and so only a matter of rounding
 */
record NewtonStep(double[] target, double[] step, double decrease, double leftover, boolean exact) {

  static NewtonStep from(double[] x, Moments moments, double[] slopes, Penalty penalty) {
    double[] gradient =
        NewtonStatistics.moved(slopes, new double[moments.features()], moments.rest());
    int features = penalty.features();
    double[][] matrix = new double[features][features];
    double[] ridge = new double[features];
    for (int i = 0; i < features; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i][j] = moments.entry(i, j);
        matrix[j][i] = matrix[i][j];
      }
      ridge[i] = Math.max(RIDGE * matrix[i][i], 1e-200);
      matrix[i][i] += ridge[i];
    }
    DensePenalisedQuadratic quadratic = new DensePenalisedQuadratic(penalty, matrix);
    double[] target = Arrays.copyOf(quadratic.minimise(gradient, x, x), x.length);
    double[] step = new double[x.length];
    double decrease = penalty.value(x) - penalty.value(target);
    double leftover = 0;
    for (int j = 0; j < features; j++) {
      step[j] = target[j] - x[j];
      decrease -= gradient[j] * step[j];
      leftover += ridge[j] * Math.abs(step[j]) * (Math.abs(step[j]) + Math.abs(target[j]));
    }
    if (x.length > features) {
      double level = gradient[features] == 0 ? 0 : -gradient[features] / moments.mass();
      decrease -= gradient[features] * level;
      step[features] = level - Vectors.dot(moments.mean(), step);
      target[features] = x[features] + step[features];
    }
    return new NewtonStep(
        target, step, decrease, leftover, quadratic.leastPivot() > LEAST_EXACT_PIVOT);
  }
}
