package io.saddlemesh.optim.model.rows;

import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Recession;
import java.util.Arrays;

/**
 * An agent's rows, measured from an origin among them, so that a column's offset costs no digits
 * and a constant column is exactly zero. The origin is 0 for a model without an intercept.
 */
public abstract sealed class CentredRows implements LinearForms permits DenseRows, SparseRows {
  /** Rows that can only be added to a sum. */
  public interface Scaled {
    void addTo(double[] sum, double factor, int row);
  }

  public final int features;
  public final int count;
  public final boolean intercept;
  public final double[] targets;
  public final RowDetails details;
  public final double[] origin;

  CentredRows(DesignMatrix examples, boolean intercept) {
    features = examples.features();
    count = examples.rows();
    targets = examples.targets();
    details = examples.details();
    origin = new double[features];
    this.intercept = intercept;
  }

  public static CentredRows of(DesignMatrix examples, boolean intercept) {
    return examples.isSparse()
        ? new SparseRows(examples, intercept)
        : new DenseRows(examples, intercept);
  }

  /** The number of stored entries. */
  public abstract int entries();

  /** The sum of the squares of the given entries. */
  public abstract double sumOfSquares();

  /** The prediction for a row as a function of the model's variables. */
  public abstract AffineRow row(int row);

  /** Returns (row − origin)ᵀw, reading no more of w than the features. */
  public abstract double dot(int row, double[] w);

  /** Adds factor·(row − origin) to the sum. */
  public abstract void addTo(double[] sum, double factor, int row);

  /** The rows K(row − origin), for a diagonal K. */
  public abstract Scaled scaledBy(double[] k);

  /** Adds factor·K(row − origin) to the sum, for a symmetric K. */
  public abstract void addTo(double[] sum, double factor, double[][] k, int row);

  /** Returns Σ_j k_j·(row − origin)_j². */
  public abstract double squaredNorm(int row, double[] k);

  /** Returns the scatter of {@link Moments} about origin + centre, the rows' weighted mean. */
  public abstract double[] scatter(double[] weights, double mass, double[] centre, boolean full);

  /** The prediction at the origin. */
  public final double base(double[] x) {
    return intercept ? x[features] + Vectors.dot(origin, 0, x, features) : 0;
  }

  /** The prediction for every row, without its offset. */
  @Override
  public final double[] predict(double[] x) {
    double base = base(x);
    double[] z = new double[count];
    for (int r = 0; r < count; r++) {
      z[r] = dot(r, x) + base;
    }
    return z;
  }

  @Override
  public final double[] scores(double[] x) {
    double[] z = predict(x);
    for (int r = 0; r < details.offsets().length; r++) {
      z[r] += details.offsets()[r];
    }
    return z;
  }

  /** Returns Σ weight·(row − origin), followed by Σ weight. */
  public final double[] combine(double[] weights) {
    double[] sum = new double[features + 1];
    for (int r = 0; r < count; r++) {
      if (weights[r] != 0) {
        addTo(sum, weights[r], r);
        sum[features] += weights[r];
      }
    }
    return sum;
  }

  /** Turns what {@link #combine} returned into a gradient in the model's variables. */
  public final double[] gradient(double[] combined) {
    double[] gradient = Arrays.copyOf(combined, width());
    for (int j = 0; intercept && j < features; j++) {
      gradient[j] += combined[features] * origin[j];
    }
    return gradient;
  }

  public final Moments moments(double[] weights, boolean full) {
    double[] centre = new double[features];
    double mass = 0;
    if (intercept) {
      double[] sum = combine(weights);
      mass = sum[features];
      for (int j = 0; j < features && mass > 0; j++) {
        centre[j] = sum[j] / mass;
      }
    }
    double[] scatter = scatter(weights, mass, centre, full);
    return Moments.about(mass, origin, centre, scatter);
  }

  /** The number of variables of one prediction. */
  public final int width() {
    return features + (intercept ? 1 : 0);
  }

  @Override
  public final double target(int row) {
    return targets[row];
  }

  @Override
  public final double weight(int row) {
    return details.weight(row);
  }

  @Override
  public final double[] transposeTimes(double[] factors) {
    return gradient(combine(factors));
  }

  @Override
  public final double[] columnSquares() {
    Moments columns = moments(Vectors.filled(count, 1), false);
    double[] squares = new double[features];
    Arrays.setAll(
        squares, j -> columns.entry(j, j) + columns.mass() * Math.pow(columns.mean()[j], 2));
    return squares;
  }

  /**
   * |a|ᵀ|d|, or the same about the rows' origin if that is less, as for a column with an offset.
   */
  @Override
  public final double size(int r, double[] d) {
    AffineRow row = row(r);
    double raw = 0;
    double centred = Math.abs(base(d)) + Vectors.absDot(origin, d);
    for (int k = 0; k < row.columns().length; k++) {
      int j = row.columns()[k];
      raw += Math.abs(row.values()[k] * d[j]);
      if (j < features) {
        centred += (Math.abs(row.values()[k] - origin[j]) - Math.abs(origin[j])) * Math.abs(d[j]);
      }
    }
    return Math.min(raw, Math.max(centred, raw * Vectors.ROUNDING / Recession.SLACK));
  }
}
