package io.saddlemesh.optim.model.likelihood;

import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.rows.CentredRows;

/**
 * The sums over risk sets at given scores z, under Efron's (1977) handling of ties, with case
 * weights as in Therneau and Grambsch (2000). A set with d events D and the other rows R gives d
 * terms, each with the events' mean weight w̄:
 *
 * <pre>
 * S_k = Σ_R w·e^z + (k/d)·Σ_D w·e^z,      loss = Σ_sets (w̄·Σ_k log S_k − Σ_D w·z).</pre>
 *
 * The sets are nested, so running sums give all of them in one pass. Each set's sums are divided by
 * the exponential of its greatest score, so that none overflows.
 */
final class EfronSums {
  /** Takes the term k of a set: its share k/d of the events, its S_k, and its mean row. */
  private interface TermVisitor {
    void visit(int set, double share, double total, double[] mean);
  }

  private final RiskSets sets;
  private final CentredRows rows;
  private final int[] starts;
  private final double[] z;

  /** For each set: its greatest score, Σ_R w·e^z and Σ_D w·e^z. */
  private final double[] shifts;

  private final double[] surviving;
  private final double[] failing;

  /** Each row's w·e^z, on the scale of the set that adds it. */
  private final double[] risks;

  EfronSums(RiskSets sets, double[] z) {
    this.sets = sets;
    this.z = z;
    rows = sets.rows();
    starts = sets.starts();
    shifts = new double[sets.count()];
    surviving = new double[sets.count()];
    failing = new double[sets.count()];
    risks = new double[z.length];
    for (int s = 0; s < sets.count(); s++) {
      shifts[s] = s == 0 ? z[0] : shifts[s - 1];
      for (int r = starts[s]; r < starts[s + 1]; r++) {
        shifts[s] = Math.max(shifts[s], z[r]);
      }
      surviving[s] = s == 0 ? 0 : rescaling(s) * (surviving[s - 1] + failing[s - 1]);
      for (int r = starts[s]; r < starts[s + 1]; r++) {
        risks[r] = rows.weight(r) * Math.exp(z[r] - shifts[s]);
        (sets.isEvent(r) ? failing : surviving)[s] += risks[r];
      }
    }
  }

  /** The ratio of the scales of a set and the one before it, which is at most 1. */
  private double rescaling(int set) {
    return set == 0 ? 0 : Math.exp(shifts[set - 1] - shifts[set]);
  }

  private double share(int set, int k) {
    return (double) k / sets.ties()[set];
  }

  private double total(int set, int k) {
    return surviving[set] + share(set, k) * failing[set];
  }

  double value() {
    double sum = 0;
    for (int s = 0; s < sets.count(); s++) {
      for (int k = 1; k <= sets.ties()[s]; k++) {
        sum += sets.meanWeights()[s] * Math.log(total(s, k));
      }
      for (int r = starts[s]; r < starts[s + 1]; r++) {
        sum += sets.isEvent(r) ? rows.weight(r) * (shifts[s] - z[r]) : 0;
      }
    }
    return sum;
  }

  /** Each row's expected weight of events: its w·e^z times its cumulative baseline hazard. */
  double[] expected() {
    double[] expected = new double[z.length];
    double earlier = 0;
    for (int s = sets.count() - 1; s >= 0; s--) {
      double ofSurvivor = earlier;
      double ofEvent = earlier;
      for (int k = 1; k <= sets.ties()[s]; k++) {
        double hazard = sets.meanWeights()[s] / total(s, k);
        ofSurvivor += hazard;
        ofEvent += share(s, k) * hazard;
      }
      for (int r = starts[s]; r < starts[s + 1]; r++) {
        expected[r] = risks[r] * (sets.isEvent(r) ? ofEvent : ofSurvivor);
      }
      earlier = rescaling(s) * ofSurvivor;
    }
    return expected;
  }

  /** The gradient in the scores: expected less observed events. */
  double[] slopes() {
    double[] slopes = expected();
    for (int r = 0; r < slopes.length; r++) {
      slopes[r] -= sets.isEvent(r) ? rows.weight(r) : 0;
    }
    return slopes;
  }

  private void forEachTerm(TermVisitor visitor) {
    double[] atRisk = new double[rows.features];
    for (int s = 0; s < sets.count(); s++) {
      atRisk = Vectors.times(rescaling(s), atRisk);
      double[] events = new double[rows.features];
      for (int r = starts[s]; r < starts[s + 1]; r++) {
        rows.addTo(sets.isEvent(r) ? events : atRisk, risks[r], r);
      }
      for (int k = 1; k <= sets.ties()[s]; k++) {
        double[] sum = Vectors.plus(atRisk, share(s, k), events);
        visitor.visit(s, share(s, k), total(s, k), Vectors.times(1 / total(s, k), sum));
      }
      Vectors.addTo(atRisk, 1, events);
    }
  }

  /**
   * Σ expected·aaᵀ − Σ_terms w̄·āāᵀ, where ā is a term's mean row. The diagonal form has the first
   * sum alone, which bounds the whole and costs only the stored entries.
   */
  double[] hessian(boolean full) {
    double[] hessian = rows.scatter(expected(), 0, new double[rows.features], full);
    if (full) {
      forEachTerm(
          (set, share, total, mean) -> Moments.addOuter(hessian, -sets.meanWeights()[set], mean));
      for (int j = 0; j < rows.features; j++) {
        // The subtraction may have left less than its own rounding.
        hessian[Moments.index(j, j)] = Math.abs(hessian[Moments.index(j, j)]);
      }
    }
    return hessian;
  }

  /** Adds the products of the rows' weighted score residuals (Lin and Wei, 1989). */
  void addMeat(double[] meat) {
    double[][] ofSurvivor = new double[sets.count()][rows.features];
    double[][] ofEvent = new double[sets.count()][rows.features];
    double[][] means = new double[sets.count()][rows.features];
    forEachTerm(
        (set, share, total, mean) -> {
          double hazard = sets.meanWeights()[set] / total;
          Vectors.addTo(ofSurvivor[set], hazard, mean);
          Vectors.addTo(ofEvent[set], share * hazard, mean);
          Vectors.addTo(means[set], 1.0 / sets.ties()[set], mean);
        });
    double[] slopes = slopes();
    double[] earlier = new double[rows.features];
    for (int s = sets.count() - 1; s >= 0; s--) {
      Vectors.addTo(ofSurvivor[s], 1, earlier);
      Vectors.addTo(ofEvent[s], 1, earlier);
      for (int r = starts[s]; r < starts[s + 1]; r++) {
        double[] residual = Vectors.times(risks[r], sets.isEvent(r) ? ofEvent[s] : ofSurvivor[s]);
        Vectors.addTo(residual, sets.isEvent(r) ? -rows.weight(r) : 0, means[s]);
        rows.addTo(residual, -slopes[r], r);
        Moments.addOuter(meat, 1 / rows.details.frequency(r), residual);
      }
      earlier = Vectors.times(rescaling(s), ofSurvivor[s]);
    }
  }
}
