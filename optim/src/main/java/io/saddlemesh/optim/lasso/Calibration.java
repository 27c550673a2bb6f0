package io.saddlemesh.optim.lasso;

import io.saddlemesh.optim.lasso.FoldedRows.Predictor;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.CanonicalFamily;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Weighted sums of out-of-fold predictions and outcomes, in bins of rising prediction. Under the
 * binomial family the AUC is the chance that an event has a higher bin than a non-event, with ties
 * counted half (Hanley and McNeil, 1982).
 *
 * @param squaredError the sum of (y − μ)², which for two classes gives the Brier score
 */
public record Calibration(
    double[] weights, double[] observed, double[] predicted, double squaredError) {
  /**
   * So few pairs share a bin that the AUC is off by about 1e-4. The number is odd, so that no edge
   * lies at the mean, where the predictions of a model without terms differ only by rounding.
   */
  private static final int BINS = 4095;

  /** The fits without each fold. */
  public record Fits(List<Predictor> all) {}

  /** Weighted sums of the linear predictors, by which the bins are placed. */
  public record Scores(double weight, double sum, double squares) {
    /** Bins are narrowest about the mean, and cover all numbers. */
    int bin(double z) {
      double mean = sum / weight;
      double variance = Math.max(squares / weight - mean * mean, Math.ulp(mean * mean));
      double place = 0.5 + Math.atan2(z - mean, Math.sqrt(variance)) / Math.PI;
      return Math.min(BINS - 1, (int) (BINS * place));
    }
  }

  /** The question for the bins. */
  public record Binning(Fits fits, Scores scores) {}

  /** A row; under the binomial family, its events or its non-events. */
  private record Case(double z, double weight, double y) {}

  private static Stream<Case> cases(FoldedRows own, Fits fits) {
    List<Case> cases = new ArrayList<>();
    for (Predictor fit : fits.all()) {
      for (int row : own.heldOut(fit)) {
        double z = own.predict(fit, row);
        double weight = own.rows().details().weight(row);
        double y = own.rows().targets()[row];
        cases.addAll(
            own.family() == CanonicalFamily.BINOMIAL
                ? List.of(new Case(z, weight * y, 1), new Case(z, weight * (1 - y), 0))
                : List.of(new Case(z, weight, y)));
      }
    }
    return cases.stream().filter(each -> each.weight() > 0);
  }

  /** An agent's sums for placing the bins. */
  public static Scores scores(FoldedRows own, Fits fits) {
    double[] sums = new double[3];
    cases(own, fits)
        .forEach(
            each ->
                Vectors.addTo(
                    sums, each.weight(), new double[] {1, each.z(), each.z() * each.z()}));
    return new Scores(sums[0], sums[1], sums[2]);
  }

  /**
   * An agent's bins. Neighbouring rows go into a bin together, events and non-events apart, so that
   * no count is below the least that the agent allows.
   */
  public static Calibration of(FoldedRows own, Binning binning, int least) {
    List<Case> all =
        cases(own, binning.fits()).sorted(Comparator.comparingDouble(Case::z)).toList();
    List<List<Case>> classes =
        own.family() == CanonicalFamily.BINOMIAL
            ? Stream.of(0, 1).map(y -> all.stream().filter(each -> each.y() == y).toList()).toList()
            : List.of(all);
    double[] weights = new double[BINS];
    double[] observed = new double[BINS];
    double[] predicted = new double[BINS];
    double squaredError = 0;
    for (List<Case> cases : classes) {
      for (int from = 0, to; from < cases.size(); from = to) {
        to = cases.size() - from < 2L * least ? cases.size() : from + least;
        List<Case> together = cases.subList(from, to);
        int bin = binning.scores().bin(together.stream().mapToDouble(Case::z).sum() / (to - from));
        for (Case each : together) {
          double mean = own.family().mean(each.z());
          weights[bin] += each.weight();
          observed[bin] += each.weight() * each.y();
          predicted[bin] += each.weight() * mean;
          squaredError += each.weight() * (each.y() - mean) * (each.y() - mean);
        }
      }
    }
    return new Calibration(weights, observed, predicted, squaredError);
  }

  public double auc() {
    double below = 0;
    double pairs = 0;
    for (int bin = 0; bin < weights.length; bin++) {
      double nonEvents = weights[bin] - observed[bin];
      pairs += observed[bin] * (below + nonEvents / 2);
      below += nonEvents;
    }
    return pairs / (below * Arrays.stream(observed).sum());
  }

  public double brier() {
    return squaredError / Arrays.stream(weights).sum();
  }

  /** The same in so many bins of about equal weight, of which ties may leave some empty. */
  public Calibration merged(int count) {
    Calibration merged =
        new Calibration(new double[count], new double[count], new double[count], squaredError);
    double total = Arrays.stream(weights).sum();
    double below = 0;
    for (int bin = 0; bin < weights.length; bin++) {
      int into = Math.min(count - 1, (int) (count * (below + weights[bin] / 2) / total));
      merged.weights[into] += weights[bin];
      merged.observed[into] += observed[bin];
      merged.predicted[into] += predicted[bin];
      below += weights[bin];
    }
    return merged;
  }
}
