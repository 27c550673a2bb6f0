package io.saddlemesh.optim.model;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.Loss;
import io.saddlemesh.optim.model.penalty.Penalty;
import io.saddlemesh.optim.model.rows.LinearForms;
import io.saddlemesh.optim.problem.Recession;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One agent's rows, asked whether a direction d separates them: whether no row's loss rises along
 * d, while some fall towards an infimum that they never attain. Then there is no minimum.
 */
public final class Separation {
  /** A row this flat lies far out on a tail, where a slope can vanish with no minimum near. */
  private static final double SEPARATED_SLOPE = 1e-5;

  /**
   * A row is separated only if this share of its terms is left, far more than a level row may have.
   */
  private static final double CLEAR_RATE = 1e5 * Recession.SLACK;

  private final LinearForms rows;
  private final Loss loss;
  private final Penalty penalty;
  private final Recession.@Nullable Cause cause;

  Separation(LinearForms rows, Loss loss, Penalty penalty, Recession.@Nullable Cause cause) {
    this.cause = cause;
    this.rows = rows;
    this.loss = loss;
    this.penalty = penalty;
  }

  /** Whether the loss admits separation, and no penalty confines the coefficients. */
  public boolean isPossible() {
    return cause != null && penalty.l1() == 0 && penalty.l2() == 0;
  }

  /** Whether some row's loss has all but reached its limit at x. */
  public boolean hasPerfectlyFittedRows(double[] x) {
    double[] z = rows.scores(x);
    return IntStream.range(0, z.length)
        .anyMatch(
            r ->
                separationSign(r) != 0
                    && Math.abs(loss.slope(z[r], rows.target(r))) < SEPARATED_SLOPE);
  }

  /** The direction of the prediction that separates a row; 0 if there is none. */
  private double separationSign(int row) {
    return loss.separationRate(1, rows.target(row)) - loss.separationRate(-1, rows.target(row));
  }

  /**
   * How far a direction d is from separating the rows, as sums over them.
   *
   * @param value half the sum of the squared rates of the rows whose loss rises, and of the bounded
   *     coefficients that move
   * @param gradient that of the value
   * @param rateGradient that of the total rate at which d separates the rows, which is linear in d
   */
  public record Violation(double value, double rows, double[] gradient, double[] rateGradient) {}

  public Violation measure(double[] d) {
    double[] rising = rows.predict(d);
    double[] signs = new double[rising.length];
    for (int r = 0; r < rising.length; r++) {
      rising[r] = loss.recession(rising[r], rows.target(r)) > 0 ? rising[r] : 0;
      signs[r] = separationSign(r);
    }
    double value = Vectors.dot(rising, rising) / 2;
    double[] gradient = rows.transposeTimes(rising);
    if (penalty.kinked()) {
      double[] squares = rows.columnSquares();
      for (int j = 0; j < squares.length; j++) {
        if (Double.isFinite(d[j] > 0 ? penalty.upper()[j] : penalty.lower()[j])) {
          value += squares[j] * d[j] * d[j] / 2;
          gradient[j] += squares[j] * d[j];
        }
      }
    }
    return new Violation(value, rising.length, gradient, rows.transposeTimes(signs));
  }

  /** Each row is judged against the sizes of its own terms. */
  Recession recession(double[] direction) {
    double slope = penalty.recession(direction);
    if (slope == Double.POSITIVE_INFINITY) {
      return Recession.BLOCKED;
    }
    boolean unpenalised = slope == 0;
    double[] dz = rows.predict(direction);
    double separationRate = 0;
    for (int r = 0; r < dz.length; r++) {
      double rise = loss.recession(dz[r], rows.target(r));
      double rowRate = loss.separationRate(dz[r], rows.target(r));
      // Once a row has risen, the others' sizes cannot change the answer.
      boolean open = slope == 0 && (rise != 0 || rowRate > separationRate);
      double size = open ? rows.size(r, direction) : 0;
      slope += Math.abs(dz[r]) <= Recession.SLACK * size ? 0 : rows.weight(r) * rise;
      separationRate =
          rowRate > CLEAR_RATE * size ? Math.max(separationRate, rowRate) : separationRate;
    }

    if (cause == null || separationRate == 0 || !unpenalised) {
      return Recession.of(slope);
    }
    boolean interceptAlone = Vectors.dot(direction, 0, direction, penalty.features()) == 0;
    return new Recession(
        slope, slope, separationRate, interceptAlone ? Recession.Cause.ONE_OUTCOME : cause);
  }

  /** The sum of squares of each column, with the number of rows for an intercept. */
  public double[] columnSquares(int dimension) {
    double[] columns = rows.columnSquares();
    double[] squares = Arrays.copyOf(columns, dimension);
    Arrays.fill(squares, columns.length, dimension, rows.predict(new double[dimension]).length);
    return squares;
  }
}
