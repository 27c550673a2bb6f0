package io.saddlemesh.optim.lasso;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.CanonicalFamily;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An agent's rows, each in a fold, and the sums that a lasso needs of them. A fit is named by the
 * fold that it leaves out, and the fit to all rows by null.
 *
 * @param folds the label of each row's fold
 */
public record FoldedRows(CanonicalFamily family, DesignMatrix rows, List<String> folds) {
  /** As in cv.glmnet, the deviance takes probabilities from 1e-5 to 1 − 1e-5. */
  private static final double LARGEST_LOGIT = CanonicalFamily.BINOMIAL.link(1 - 1e-5);

  /** A centre for each column, and then for the outcome and the offset. */
  public record Centre(@Nullable String fold, double[] values) {}

  /** Weighted sums over the training rows of their distances from a centre, and of the squares. */
  public record Spread(double weight, double[] sums, double[] squares) {}

  /** The coefficients are those of the columns less a centre, and then the intercept. */
  public record Predictor(@Nullable String fold, double[] centre, double[] coefficients) {}

  /** A point of a fit, and the variables in which the Hessian is wanted. */
  public record Trial(Predictor at, int[] working) {}

  /**
   * Half the deviance of the training rows, its gradient, and the lower triangle of its Hessian.
   */
  public record Expansion(double loss, double[] gradient, double[] hessian) {}

  /** The weight and the deviance of the rows of a fold. */
  public record HeldOut(double weight, double deviance) {}

  private int[] training(@Nullable String fold) {
    return IntStream.range(0, rows.rows()).filter(row -> !folds.get(row).equals(fold)).toArray();
  }

  /** The rows that a fit leaves out. */
  int[] heldOut(Predictor fit) {
    return IntStream.range(0, rows.rows())
        .filter(row -> folds.get(row).equals(fit.fold()))
        .toArray();
  }

  /** A row less a centre, followed by ones up to a length. */
  private double[] centred(int row, double[] centre, int length) {
    double[] values = new double[length];
    int start = rows.start(row);
    for (int k = start; k < rows.start(row + 1); k++) {
      values[rows.isSparse() ? rows.columns()[k] : k - start] = rows.values()[k];
    }
    for (int j = 0; j < length; j++) {
      values[j] = j < rows.features() ? values[j] - centre[j] : 1;
    }
    return values;
  }

  /** A row's linear predictor. */
  double predict(Predictor fit, int row) {
    double[] values = centred(row, fit.centre(), rows.features() + 1);
    return rows.details().withOffset(row, Vectors.dot(values, fit.coefficients()));
  }

  Spread spread(Centre centre) {
    int p = rows.features();
    double[] sums = new double[p + 2];
    double[] squares = new double[p + 2];
    double total = 0;
    for (int row : training(centre.fold())) {
      double weight = rows.details().weight(row);
      double[] values = centred(row, centre.values(), p + 2);
      values[p] = rows.targets()[row] - centre.values()[p];
      values[p + 1] = rows.details().withOffset(row, -centre.values()[p + 1]);
      total += weight;
      for (int j = 0; j < values.length; j++) {
        sums[j] += weight * values[j];
        squares[j] += weight * values[j] * values[j];
      }
    }
    return new Spread(total, sums, squares);
  }

  Expansion expansion(Trial trial) {
    Predictor fit = trial.at();
    int[] working = trial.working();
    double loss = 0;
    double[] gradient = new double[rows.features() + 1];
    double[] picked = new double[working.length];
    double[][] lower = new double[working.length][];
    Arrays.setAll(lower, i -> new double[i + 1]);
    for (int row : training(fit.fold())) {
      double[] values = centred(row, fit.centre(), gradient.length);
      double z = rows.details().withOffset(row, Vectors.dot(values, fit.coefficients()));
      double weight = rows.details().weight(row);
      double mean = family.mean(z);
      loss += weight * family.deviance(z, rows.targets()[row]) / 2;
      Vectors.addTo(gradient, weight * (mean - rows.targets()[row]), values);
      double curvature = weight * family.variance(mean);
      for (int i = 0; i < working.length; i++) {
        picked[i] = values[working[i]];
        Vectors.addTo(lower[i], curvature * picked[i], picked);
      }
    }
    return new Expansion(
        loss, gradient, Arrays.stream(lower).flatMapToDouble(Arrays::stream).toArray());
  }

  HeldOut deviance(Predictor fit) {
    double largest = family == CanonicalFamily.BINOMIAL ? LARGEST_LOGIT : Double.POSITIVE_INFINITY;
    double weight = 0;
    double deviance = 0;
    for (int row : heldOut(fit)) {
      double z = Vectors.clamp(predict(fit, row), -largest, largest);
      weight += rows.details().weight(row);
      deviance += rows.details().weight(row) * family.deviance(z, rows.targets()[row]);
    }
    return new HeldOut(weight, deviance);
  }
}
