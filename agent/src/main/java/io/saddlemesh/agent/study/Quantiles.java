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
 */
public final class Quantiles {
  private static final int BINS = 8;

  /** They leave 1/4096 of the first interval, which is about a thousandth of sd. */
  private static final int NARROWINGS = 4;

  /** The margin of the first interval in standard deviations, since it is open below. */
  private static final double MARGIN = 0.01;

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

  /** What is known of one series. A figure that too few values leave undefined is NaN. */
  public record Summary(double count, double mean, double sd, double[] quantiles) {}

  private static final Query<Centres, Powers> POWERS =
      Query.sum("moments", Centres.class, Powers.class, Quantiles::powers);
  private static final Query<Brackets, Counts> COUNTS =
      Query.sum("quantiles", Brackets.class, Counts.class, Quantiles::counts);

  public static final List<Query<?, ?>> QUERIES = List.of(POWERS, COUNTS);

  private Quantiles() {}

  private static double[] series(Site site, int index) {
    return StudySite.part(site, Analysis.Part.class).series(index);
  }

  private static Powers powers(Site site, Centres centres) {
    int count = centres.values().length;
    Powers powers = new Powers(new double[count], new double[count], new double[count]);
    for (int s = 0; s < count; s++) {
      for (double value : series(site, s)) {
        double difference = value - centres.values()[s];
        powers.counts()[s]++;
        powers.sums()[s] += difference;
        powers.squares()[s] += difference * difference;
      }
    }
    return powers;
  }

  private static Counts counts(Site site, Brackets brackets) {
    double[][] atMost = new double[brackets.all().size()][BINS - 1];
    for (int b = 0; b < atMost.length; b++) {
      Bracket bracket = brackets.all().get(b);
      double[] edges = IntStream.range(1, BINS).mapToDouble(bracket::edge).toArray();
      for (double value : series(site, bracket.series())) {
        for (int bin = edges.length - 1; bin >= 0 && value <= edges[bin]; bin--) {
          atMost[b][bin]++;
        }
      }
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
    Powers first = sites.ask(POWERS, new Centres(new double[names.size()]));
    double[] centres = new double[names.size()];
    Arrays.setAll(centres, s -> first.sums()[s] / Math.max(1, first.counts()[s]));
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
      double sd = Math.sqrt(Math.max(0, second.squares()[s] - n * shift * shift) / (n - 1));
      summaries.add(new Summary(n, mean, sd, Vectors.filled(probabilities.get(s).length, mean)));
      for (double p : sd > 0 ? probabilities.get(s) : new double[0]) {
        for (double rank : new double[] {Math.floor((n - 1) * p) + 1, Math.ceil((n - 1) * p) + 1}) {
          double below = MARGIN + Math.sqrt((n - rank) / rank);
          double above = MARGIN + Math.sqrt((rank - 1) / (n - rank + 1));
          brackets.add(new Bracket(s, (long) rank, mean - sd * below, mean + sd * above));
        }
      }
    }
    Iterator<Bracket> found =
        sites
            .iterate(
                new Brackets(brackets, 0),
                last -> last.narrowings() == NARROWINGS,
                last -> narrowed(last, sites.ask(COUNTS, last)))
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

  private static Brackets narrowed(Brackets brackets, Counts counts) {
    List<Bracket> next = new ArrayList<>();
    for (Bracket bracket : brackets.all()) {
      int bin =
          (int)
              Arrays.stream(counts.atMost()[next.size()])
                  .filter(count -> count < bracket.rank())
                  .count();
      next.add(
          new Bracket(bracket.series(), bracket.rank(), bracket.edge(bin), bracket.edge(bin + 1)));
    }
    return new Brackets(next, brackets.narrowings() + 1);
  }
}
