package io.saddlemesh.optim.model.likelihood;

import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;

/**
 * The sums over each risk set from which Efron's (1977) terms follow, as {@link EfronSums} states
 * them. Several sites' sums can be added up. A row a has a 1 as its last entry, so the last entry
 * of a sum is Σ w·e^z.
 *
 * @param surviving Σ w·e^z·a over the rows at risk that have no event then
 * @param failing the same over the events
 * @param ties the number of events
 * @param weights their total weight
 */
public record RiskSetSums(
    double[][] surviving, double[][] failing, double[] ties, double[] weights) {
  /**
   * What each set adds to a row's cumulative hazard. With ā_k the mean row of term k, and the
   * baseline hazard as the last entry:
   *
   * @param ofSurvivor Σ_k (w̄/S_k)·ā_k
   * @param ofEvent Σ_k (k/d)·(w̄/S_k)·ā_k
   * @param means Σ_k ā_k/d
   */
  public record Hazards(double[][] ofSurvivor, double[][] ofEvent, double[][] means) {
    /** Only the baseline hazard, which is all that the derivatives need. */
    public Hazards baseline() {
      return new Hazards(lastEntries(ofSurvivor), lastEntries(ofEvent), new double[0][]);
    }

    private static double[][] lastEntries(double[][] rows) {
      return Arrays.stream(rows)
          .map(row -> new double[] {row[row.length - 1]})
          .toArray(double[][]::new);
    }
  }

  private double[] term(int set, int k) {
    return Vectors.plus(surviving[set], k / ties[set], failing[set]);
  }

  public Hazards hazards(int features) {
    double[][] ofSurvivor = new double[ties.length][features + 1];
    double[][] ofEvent = new double[ties.length][features + 1];
    double[][] means = new double[ties.length][features + 1];
    for (int set = 0; set < ties.length; set++) {
      for (int k = 1; k <= ties[set]; k++) {
        double[] sum = term(set, k);
        double[] mean = Vectors.times(1 / sum[features], sum);
        double hazard = weights[set] / ties[set] / sum[features];
        Vectors.addTo(ofSurvivor[set], hazard, mean);
        Vectors.addTo(ofEvent[set], k / ties[set] * hazard, mean);
        Vectors.addTo(means[set], 1 / ties[set], mean);
      }
    }
    return new Hazards(ofSurvivor, ofEvent, means);
  }

  /**
   * Completes the rows' sums: Σ w̄·log S_k joins the loss, and Σ w̄·ā_k·ā_kᵀ leaves the Hessian.
   */
  public CountingProcess.Derivatives complete(CountingProcess.Derivatives ofRows) {
    int features = ofRows.gradient().length;
    double loss = ofRows.loss();
    double[] hessian = ofRows.hessian().clone();
    for (int set = 0; set < ties.length; set++) {
      for (int k = 1; k <= ties[set]; k++) {
        double[] sum = term(set, k);
        double[] mean = Vectors.times(1 / sum[features], Arrays.copyOf(sum, features));
        loss += weights[set] / ties[set] * Math.log(sum[features]);
        Moments.addOuter(hessian, -weights[set] / ties[set], mean);
      }
    }
    return new CountingProcess.Derivatives(
        loss, ofRows.gradient(), hessian, ofRows.squares(), ofRows.moved());
  }
}
