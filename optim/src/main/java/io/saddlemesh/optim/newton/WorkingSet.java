package io.saddlemesh.optim.newton;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.penalty.Penalty;

/**
 * The active set of one {@link NewtonCg} step: the coefficients that the step may change, with the
 * Newton system restricted to them. Without l1, it has all coefficients. With l1, it has the
 * nonzero ones, and the zeros whose gradient exceeds l1. No coefficient changes its sign within a
 * step, so F is smooth along the step (Andrew and Gao, 2007).
 *
 * @param signs ±1 for a coefficient in the set, and 0 for any other
 * @param damping the multiple of the Hessian's diagonal that is added to it, since the Hessian is
 *     singular while the set is larger than the number of rows
 */
record WorkingSet(NewtonCgPoint at, Penalty penalty, double[] signs, double damping) {
  static WorkingSet of(NewtonCgPoint at, Penalty penalty, double damping) {
    double[] signs = Vectors.filled(penalty.features(), 1);
    for (int j = 0; penalty.l1() > 0 && j < signs.length; j++) {
      double slope = at.centredGradient(j);
      double ofZero = Math.abs(slope) > penalty.l1() ? -slope : 0;
      signs[j] = Math.signum(at.x()[j] != 0 ? at.x()[j] : ofZero);
    }
    return new WorkingSet(at, penalty, signs, damping);
  }

  /** Returns the gradient of F with the signs of the coefficients held fixed. */
  double[] gradient() {
    double[] gradient = at.gradient().clone();
    for (int j = 0; j < signs.length; j++) {
      gradient[j] += penalty.l1() * signs[j];
    }
    return gradient;
  }

  /** The system's matrix times a direction, given the product with the loss's Hessian. */
  double[] curved(double[] product, double[] direction) {
    double[] sum = product.clone();
    for (int j = 0; j < signs.length; j++) {
      sum[j] += (penalty.l2() + damping * at.diagonal()[j]) * direction[j];
    }
    return sum;
  }

  /** Divides by the Hessian's diagonal about the columns' means, and is 0 outside the set. */
  double[] precondition(double[] slopes) {
    double[] solved = new double[slopes.length];
    for (int j = 0; j < signs.length; j++) {
      solved[j] =
          signs[j] == 0 ? 0 : NewtonCgPoint.centred(slopes, at.mean(), j) / at.diagonal()[j];
    }
    if (at.hasIntercept()) {
      int last = signs.length;
      solved[last] = slopes[last] / at.diagonal()[last] - Vectors.dot(at.mean(), 0, solved, last);
    }
    return solved;
  }

  private boolean crosses(double[] step, int j) {
    return penalty.l1() > 0 && (at.x()[j] + step[j]) * signs[j] < 0;
  }

  /** A step that stops each coefficient at 0. The intercept keeps the mean prediction as it was. */
  double[] projected(double[] step) {
    double[] cut = step.clone();
    for (int j = 0; j < signs.length; j++) {
      if (crosses(step, j)) {
        cut[j] = -at.x()[j];
        if (at.hasIntercept()) {
          cut[signs.length] += at.mean()[j] * (step[j] - cut[j]);
        }
      }
    }
    return cut;
  }

  /** This set without the coefficients that a step takes across 0. */
  WorkingSet withoutCrossing(double[] step) {
    double[] fewer = signs.clone();
    for (int j = 0; j < fewer.length; j++) {
      fewer[j] = crosses(step, j) ? 0 : signs[j];
    }
    return new WorkingSet(at, penalty, fewer, damping);
  }
}
