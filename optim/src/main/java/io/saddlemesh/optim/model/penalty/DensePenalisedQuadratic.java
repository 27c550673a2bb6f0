package io.saddlemesh.optim.model.penalty;

import io.saddlemesh.optim.linalg.Cholesky;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.rows.CentredRows;
import java.util.Arrays;

/**
 * A penalised quadratic with a dense matrix, minimised by an active-set method: Newton steps in the
 * coordinates that are free, each cut short at the first zero or bound that it meets.
 */
public final class DensePenalisedQuadratic implements PenalisedQuadratic {
  private final Penalty penalty;
  private final double[][] matrix;
  private final int size;
  private int[] factored = {};
  private Cholesky factor = new Cholesky(new double[0][]);
  private double[][] inverse = {};

  public DensePenalisedQuadratic(Penalty penalty, double[][] matrix) {
    this.penalty = penalty;
    this.matrix = matrix;
    size = matrix.length;
  }

  @Override
  public double[] minimise(double[] linear, double[] centre, double[] guess) {
    double[] w = Arrays.copyOf(guess, size);
    boolean[] held = new boolean[size];
    for (int j = 0; j < size; j++) {
      held[j] = isKink(j, w[j]);
    }
    boolean settled = false;
    // A guard against cycling: each coordinate is held and released only a few times.
    for (int step = 0; step < 10 * size + 20; step++) {
      double[] gradient = times(Vectors.minus(w, centre));
      for (int j = 0; j < size; j++) {
        gradient[j] += linear[j];
        gradient[j] += penalty.slopeNear(j, w[j], -gradient[j]);
      }
      if (settled && !release(held, gradient)) {
        break;
      }
      double[] move = feasibleStep(w, gradient, held);
      if (settled && !leavesKink(w, move)) {
        break;
      }
      settled = advance(w, move, held);
    }
    return w;
  }

  private boolean isKink(int j, double w) {
    return penalty.slopeBelow(j, w) < penalty.slopeAbove(j, w);
  }

  private boolean leavesKink(double[] w, double[] move) {
    for (int j = 0; j < size; j++) {
      if (move[j] != 0 && isKink(j, w[j])) {
        return true;
      }
    }
    return false;
  }

  private boolean release(boolean[] held, double[] gradient) {
    boolean any = false;
    for (int j = 0; j < size; j++) {
      any |= held[j] && gradient[j] != 0;
      held[j] &= gradient[j] == 0;
    }
    return any;
  }

  /** The Newton step, after holding again what it would move off a kink on the wrong side. */
  private double[] feasibleStep(double[] w, double[] gradient, boolean[] held) {
    while (true) {
      double[] move = newtonStep(gradient, held);
      boolean feasible = true;
      for (int j = 0; j < size; j++) {
        if (!held[j] && isKink(j, w[j]) && move[j] * gradient[j] >= 0) {
          held[j] = true;
          feasible = false;
        }
      }
      if (feasible) {
        return move;
      }
    }
  }

  /** Moves up to the first kink, which it holds, and tells whether the whole step was taken. */
  private boolean advance(double[] w, double[] move, boolean[] held) {
    double stepLength = 1;
    for (int j = 0; j < size; j++) {
      if (move[j] != 0) {
        stepLength =
            Math.min(stepLength, (penalty.nextKink(j, w[j], move[j] > 0) - w[j]) / move[j]);
      }
    }
    for (int j = 0; j < size; j++) {
      if (move[j] != 0) {
        double kink = penalty.nextKink(j, w[j], move[j] > 0);
        held[j] = (kink - w[j]) / move[j] <= stepLength * (1 + 1e-14);
        w[j] = held[j] ? kink : w[j] + stepLength * move[j];
      }
    }
    penalty.project(w);
    return !(stepLength < 1);
  }

  private double[] newtonStep(double[] gradient, boolean[] held) {
    int[] free = new int[size];
    double[] rightSide = new double[size];
    int count = 0;
    for (int j = 0; j < size; j++) {
      if (!held[j]) {
        rightSide[count] = -gradient[j];
        free[count++] = j;
      }
    }
    double[] solved = factorOf(Arrays.copyOf(free, count)).solve(Arrays.copyOf(rightSide, count));
    double[] move = new double[size];
    for (int k = 0; k < count; k++) {
      move[free[k]] = solved[k];
    }
    return move;
  }

  private Cholesky factorOf(int[] free) {
    if (!Arrays.equals(free, factored)) {
      double[][] part = new double[free.length][];
      for (int k = 0; k < free.length; k++) {
        part[k] = new double[k + 1];
        for (int l = 0; l <= k; l++) {
          part[k][l] = matrix[free[k]][free[l]];
        }
        part[k][k] += penalty.l2At(free[k]);
      }
      factor = new Cholesky(part);
      factored = free;
    }
    return factor;
  }

  /** The least relative pivot in the latest Newton step, which is tiny for collinear columns. */
  public double leastPivot() {
    return factor.leastPivot();
  }

  @Override
  public double[] times(double[] u) {
    return product(matrix, u);
  }

  @Override
  public double[] inverseTimes(double[] u) {
    return product(inverse(), u);
  }

  @Override
  public void addInverseTimesRow(double[] w, double by, CentredRows rows, int row) {
    rows.addTo(w, by, inverse(), row);
  }

  @Override
  public double leverage(CentredRows rows, int row) {
    double[] column = new double[size];
    addInverseTimesRow(column, 1, rows, row);
    return rows.dot(row, column);
  }

  private double[][] inverse() {
    if (inverse.length < size) {
      inverse = new double[size][];
      for (int j = 0; j < size; j++) {
        double[] unit = new double[size];
        unit[j] = -1;
        inverse[j] = newtonStep(unit, new boolean[size]);
      }
    }
    return inverse;
  }

  private double[] product(double[][] symmetric, double[] u) {
    double[] product = new double[size];
    for (int j = 0; j < size; j++) {
      Vectors.addTo(product, u[j], symmetric[j]);
    }
    return product;
  }
}
