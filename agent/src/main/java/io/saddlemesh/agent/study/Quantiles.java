package io.saddlemesh.agent.study;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The pooled mean, standard deviation and quantiles of some series of numbers, from sums. The
 * quantiles interpolate between order statistics as R's default does (Hyndman and Fan, 1996, type
 * 7). By Cantelli's inequality the r-th of n values lies in
 *
 * <pre>[mean − sd·√((n − r)/r),  mean + sd·√((r − 1)/(n − r + 1))],</pre>
 *
 * and counts in bins narrow that interval. So the root sees a few dozen counts for each quantile,
 * where a histogram as fine would show it nearly every value.
 *
 * <p>A weighted quantile is the least value at which the share of the weight reaches p. The
 * weighted variance is Σ w·(x − mean)² / (Σw − Σw²/Σw), as from R's {@code cov.wt}.
 */
public final class Quantiles {
  private static final int BINS = 8;

  /** They leave 1/4096 of the first interval, which is about a thousandth of sd. */
  private static final int NARROWINGS = 4;

  /** The margin of the first interval in standard deviations, since it is open below. */
  private static final double MARGIN = 0.01;

  /** In a weighted series, a rank counts so many equal parts of the whole weight. */
  private static final double PARTS = 1e12;

  /** Sums over the first so many series, of powers of the values less a centre for each. */
  record Centres(double[] values) {}

  record Powers(double[] counts, double[] sums, double[] squares) {}

  /** The interval (low, high] that holds a series' value of some rank, counted from 1. */
  record Bracket(int series, long rank, double low, double high) {
    double edge(int bin) {
      return bin == BINS ? high : low + (high - low) * bin / BINS;
    }

    /** The number in it with the fewest digits, which is the value itself if values are round. */
    double roundest() {
      int coarsest = -(int) Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high))));
      for (int decimals = coarsest; low < high && decimals < coarsest + 17; decimals++) {
        double rounded =
            BigDecimal.valueOf(high).setScale(decimals, RoundingMode.FLOOR).doubleValue();
        if (rounded > low) {
          return rounded;
        }
      }
      return high;
    }
  }

  record Brackets(List<Bracket> all, int narrowings) {}

  /** For each bracket, the values that are at most the upper edge of each bin but the last. */
  record Counts(double[][] atMost) {}

  /**
   * What is known of one series, whose count is its weight. A figure that too few values leave
   * undefined is NaN.
   */
  public record Summary(double count, double mean, double sd, double[] quantiles) {}

  private static final Query<Centres, Powers> POWERS =
      Query.sum("moments", Centres.class, Powers.class, Quantiles::powers);
  private static final Query<Brackets, Counts> COUNTS =
      Query.sum("quantiles", Brackets.class, Counts.class, Quantiles::counts);

  public static final List<Query<?, ?>> QUERIES = List.of(POWERS, COUNTS);

  private Quantiles() {}

  /** Takes a value of a series, and its weight. */
  private interface Visitor {
    void visit(double value, double weight);
  }

  private static void forEach(Site site, int series, Visitor visitor) {
    Analysis.Part part = StudySite.part(site, Analysis.Part.class);
    double[] values = part.series(series);
    double[] weights = part.weights(series);
    for (int k = 0; k < values.length; k++) {
      visitor.visit(values[k], weights.length == 0 ? 1 : weights[k]);
    }
  }

  private static Powers powers(Site site, Centres centres) {
    int count = centres.values().length;
    Powers powers = new Powers(new double[count], new double[count], new double[count]);
    for (int series = 0; series < count; series++) {
      int s = series;
      forEach(
          site,
          s,
          (value, weight) -> {
            double difference = value - centres.values()[s];
            powers.counts()[s] += weight;
            powers.sums()[s] += weight * difference;
            powers.squares()[s] += weight * difference * difference;
          });
    }
    return powers;
  }

  private static Counts counts(Site site, Brackets brackets) {
    double[][] atMost = new double[brackets.all().size()][BINS - 1];
    for (int b = 0; b < atMost.length; b++) {
      Bracket bracket = brackets.all().get(b);
      double[] edges = IntStream.range(1, BINS).mapToDouble(bracket::edge).toArray();
      double[] counts = atMost[b];
      forEach(
          site,
          bracket.series(),
          (value, weight) -> {
            for (int bin = edges.length - 1; bin >= 0 && value <= edges[bin]; bin--) {
              counts[bin] += weight;
            }
          });
    }
    return new Counts(atMost);
  }

  /**
   * Summarises the sites' {@link Analysis.Part#series}.
   *
   * @param names of the series, for a refusal
   * @param probabilities for each series, those of the quantiles that are wanted
   */
  public static List<Summary> ask(Sites sites, List<String> names, List<double[]> probabilities) {
    return ask(sites, names, probabilities, new double[0]);
  }

  /** The same, given each series' sum of squared weights, or none if there are no weights. */
  public static List<Summary> ask(
      Sites sites, List<String> names, List<double[]> probabilities, double[] squaredWeights) {
    boolean weighted = squaredWeights.length > 0;
    Powers first = sites.ask(POWERS, new Centres(new double[names.size()]));
    double[] centres = new double[names.size()];
    Arrays.setAll(centres, s -> first.counts()[s] > 0 ? first.sums()[s] / first.counts()[s] : 0);
    Powers second = sites.ask(POWERS, new Centres(centres));
    List<Summary> summaries = new ArrayList<>();
    List<Bracket> brackets = new ArrayList<>();
    for (int s = 0; s < centres.length; s++) {
      if (!Double.isFinite(second.squares()[s])) {
        throw new BadInputException(names.get(s) + " has a value that is infinite or huge");
      }
      double n = second.counts()[s];
      double shift = second.sums()[s] / n;
      double mean = centres[s] + shift;
      double freedom = weighted ? (n * n - squaredWeights[s]) / n : n - 1;
      double scatter = Math.max(0, second.squares()[s] - n * shift * shift);
      double sd = freedom > 0 ? Math.sqrt(scatter / freedom) : Double.NaN;
      double ranks = weighted ? PARTS : n;
      summaries.add(new Summary(n, mean, sd, Vectors.filled(probabilities.get(s).length, mean)));
      for (double p : sd > 0 ? probabilities.get(s) : new double[0]) {
        // The rank is one part lower, for the rounding of a share that is exactly p.
        double place = weighted ? Math.rint(PARTS * p) - 2 : (n - 1) * p;
        for (double rank : new double[] {Math.floor(place) + 1, Math.ceil(place) + 1}) {
          double below = MARGIN + Math.sqrt((ranks - rank) / rank);
          double above = MARGIN + Math.sqrt((rank - 1) / (ranks - rank + 1));
          brackets.add(new Bracket(s, (long) rank, mean - sd * below, mean + sd * above));
        }
      }
    }
    double[] ranksPerCount = new double[centres.length];
    Arrays.setAll(ranksPerCount, s -> weighted ? PARTS / second.counts()[s] : 1);
    Iterator<Bracket> found =
        sites
            .iterate(
                new Brackets(brackets, 0),
                last -> last.narrowings() == NARROWINGS,
                last -> narrowed(last, sites.ask(COUNTS, last), ranksPerCount))
            .all()
            .iterator();
    for (int s = 0; s < centres.length; s++) {
      Summary summary = summaries.get(s);
      for (int k = 0; summary.sd() > 0 && k < summary.quantiles().length; k++) {
        double lower = found.next().roundest();
        double share = ((summary.count() - 1) * probabilities.get(s)[k]) % 1;
        summary.quantiles()[k] = lower + share * (found.next().roundest() - lower);
      }
    }
    return summaries;
  }

  private static Brackets narrowed(Brackets brackets, Counts counts, double[] ranksPerCount) {
    List<Bracket> next = new ArrayList<>();
    for (Bracket bracket : brackets.all()) {
      int bin =
          (int)
              Arrays.stream(counts.atMost()[next.size()])
                  .filter(count -> count * ranksPerCount[bracket.series()] < bracket.rank())
                  .count();
      next.add(
          new Bracket(bracket.series(), bracket.rank(), bracket.edge(bin), bracket.edge(bin + 1)));
    }
    return new Brackets(next, brackets.narrowings() + 1);
  }
}
