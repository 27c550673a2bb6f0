package io.saddlemesh.agent.study.kind;

import io.saddlemesh.agent.study.Inquiry;
import io.saddlemesh.agent.study.StudySite;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.Text;
import io.saddlemesh.data.frame.TimeGrid;
import io.saddlemesh.formula.Expr;
import io.saddlemesh.optim.model.likelihood.CountingProcess;
import io.saddlemesh.optim.sites.Query;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The strata and the times of the grid at which something happens at any site. A key stands for a
 * stratum and a time, and orders by both. The root finds the keys from counts in bins, by dividing
 * each bin that is not empty until the bins are single keys.
 *
 * @param levels those of each variable of the strata, of which the first varies slowest
 * @param found the keys in rising order; while the search goes on, the bins
 * @param shift the number of a key's last bits that the bins leave out
 */
record GridTimes(List<List<String>> levels, double[] found, int shift) {
  /** Each sum divides a bin into 64, so that six sums find a time. */
  private static final int BIN_BITS = 6;

  /** Days for 50 years. A masked sum of counts in bins then has up to 40 MB. */
  private static final int MOST_KEYS = 20_000;

  /** The rows of each part of each bin. */
  static final Query<GridTimes, Query.Vector> QUERY =
      Query.sum(
          "times",
          GridTimes.class,
          Query.Vector.class,
          (site, bins) -> new Query.Vector(bins.count(ModelPart.of(site))));

  /** Finds the times of events; for curves, also those at which rows start or are censored. */
  static GridTimes agree(Inquiry inquiry, ModelRequest request) {
    List<List<String>> levels = new ArrayList<>();
    int place = request.formula().variables().size() + 1;
    long strata = 1;
    for (Expr node : request.formula().strata()) {
      List<String> own = inquiry.coding(place++).levelsOf(node);
      levels.add(own);
      strata *= own.size();
      if (strata > MOST_KEYS) {
        throw node.error(
            "there are more than " + Text.count(MOST_KEYS, "combination") + " of levels");
      }
    }
    double[] all = LongStream.range(0, strata).asDoubleStream().toArray();
    return inquiry
        .sites()
        .iterate(
            new GridTimes(levels, all, TimeGrid.BITS),
            bins -> bins.shift() == 0,
            bins -> bins.divided(inquiry.sites().ask(QUERY, bins).values()));
  }

  private GridTimes divided(double[] counts) {
    int parts = 1 << BIN_BITS;
    double[] next =
        IntStream.range(0, counts.length)
            .filter(k -> counts[k] > 0)
            .mapToDouble(k -> found[k / parts] * parts + k % parts)
            .toArray();
    if (next.length > MOST_KEYS) {
      throw new BadInputException(
          "all strata or groups together have more than %s on this grid; choose a coarser one"
              .formatted(Text.count(MOST_KEYS, "time")));
    }
    return new GridTimes(levels, next, shift - BIN_BITS);
  }

  private double[] count(ModelPart part) {
    long[] stops = stops(part);
    boolean hasStarts = part.design().starts().length > 0;
    LongStream keys =
        part.request().isCurves()
            ? LongStream.concat(
                Arrays.stream(stops), hasStarts ? Arrays.stream(starts(part)) : LongStream.empty())
            : Arrays.stream(CountingProcess.events(part.matrix())).mapToLong(row -> stops[row]);
    int parts = 1 << BIN_BITS;
    double[] counts = new double[found.length * parts];
    keys.forEach(
        key -> counts[place(key >> shift) * parts + (int) ((key >> (shift - BIN_BITS)) % parts)]++);
    return counts;
  }

  /** The place of a key among those that were found. */
  int place(long key) {
    return Arrays.binarySearch(found, (double) key);
  }

  long[] keys() {
    return Arrays.stream(found).mapToLong(key -> (long) key).toArray();
  }

  /** The key of each row's start. Without start times, that is before every time of its stratum. */
  long[] starts(ModelPart part) {
    return keysOf(part, part.design().starts());
  }

  long[] stops(ModelPart part) {
    return keysOf(part, part.matrix().targets());
  }

  private long[] keysOf(ModelPart part, double[] times) {
    TimeGrid grid = part.request().grid();
    // Only an analysis that pools risk sets has had its grid checked against the site's limit.
    if (grid == null || !part.request().poolsRiskSets()) {
      throw new RunFailedException(StudySite.NOT_ALLOWED);
    }
    long[] keys = new long[part.rows()];
    List<Expr> strata = part.request().formula().strata();
    for (int v = 0; v < strata.size(); v++) {
      int[] codes = part.frame().values(strata.get(v)).asFactor().codesIn(levels.get(v));
      int count = levels.get(v).size();
      Arrays.setAll(keys, row -> keys[row] * count + codes[row]);
    }
    Arrays.setAll(
        keys,
        row -> (keys[row] << TimeGrid.BITS) + (times.length == 0 ? 0 : grid.index(times[row])));
    return keys;
  }

  /** The time of a key, as its index on the grid. */
  static long indexOf(long key) {
    return key % (1L << TimeGrid.BITS);
  }

  /** The level of each variable in the stratum of a key. */
  List<String> stratumOf(long key) {
    List<String> labels = new ArrayList<>();
    long code = key >> TimeGrid.BITS;
    for (int v = levels.size() - 1; v >= 0; v--) {
      labels.add(0, levels.get(v).get((int) (code % levels.get(v).size())));
      code /= levels.get(v).size();
    }
    return labels;
  }
}
