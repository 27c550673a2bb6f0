package io.saddlemesh.optim.model.likelihood;

import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.likelihood.RiskSetSums.Hazards;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.model.rows.RowDetails;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * One site's rows of a Cox model in which each row is at risk during (start, stop] (Andersen and
 * Gill, 1982), and whose risk sets may hold rows of other sites. With Λ the baseline hazard that a
 * row accumulates, δ its event, and E = w·e^z·Λ its expected events, the rows give
 *
 * <pre>loss −Σ w·δ·z,   gradient Σ (E − w·δ)·a,   Hessian Σ E·aaᵀ,</pre>
 *
 * and {@link RiskSetSums#complete} adds the rest. So no matrix is needed for any single risk set.
 *
 * <p>A time is given as a key, which orders by stratum and then by time.
 */
public final class CountingProcess {
  /** A step that changes no score by more than this changes no difference of two by more than ½. */
  private static final double SMALL_CHANGE = 0.25;

  /**
   * The negative log partial likelihood at a point.
   *
   * @param hessian its lower triangle
   * @param squares the diagonal of Σ E·aaᵀ, which sets the Hessian's rounding
   * @param moved the number of rows whose score the step to this point changed by more than ¼
   */
  public record Derivatives(
      double loss, double[] gradient, double[] hessian, double[] squares, long moved) {}

  private final DesignMatrix matrix;
  private final RowDetails details;
  private final IntFunction<double[]> centres;
  private final int features;
  private final int sets;

  /** A row survives the sets from its first up to its end. An event is in the set at its end. */
  private final int[] first;

  private final int[] end;

  /**
   * Places the rows in the risk sets.
   *
   * @param times the keys at which any site has an event, in rising order
   * @param centres what each row's features and offset are measured from, so that e^z stays within
   *     range; the same for all rows of a stratum
   */
  public CountingProcess(
      DesignMatrix matrix,
      long[] starts,
      long[] stops,
      long[] times,
      IntFunction<double[]> centres) {
    this.matrix = matrix;
    this.centres = centres;
    details = matrix.details();
    features = matrix.features();
    sets = times.length;
    first = Arrays.stream(starts).mapToInt(start -> atMost(times, start)).toArray();
    end = new int[stops.length];
    Arrays.setAll(end, row -> atMost(times, stops[row]) - (isEvent(row) ? 1 : 0));
  }

  private static int atMost(long[] times, long key) {
    return Math.abs(Arrays.binarySearch(times, key) + 1);
  }

  /** The rows of a site whose strata, numbered from 0, are its own. It may have no start times. */
  public static CountingProcess withinSite(DesignMatrix matrix, double[] starts, int[] strata) {
    double[] stops = matrix.targets();
    double[] distinct =
        DoubleStream.concat(Arrays.stream(starts), Arrays.stream(stops))
            .map(time -> time + 0.0) // The search tells −0 from 0.
            .sorted()
            .distinct()
            .toArray();
    double tolerance = RiskSets.TIED * Math.max(1, Arrays.stream(distinct).average().orElse(0));
    int[] ranks = new int[distinct.length];
    for (int k = 0; k < ranks.length; k++) {
      ranks[k] = k == 0 ? 1 : ranks[k - 1] + (distinct[k] - distinct[k - 1] > tolerance ? 1 : 0);
    }
    long[] from = new long[stops.length];
    long[] to = new long[stops.length];
    double[][] centres = new double[Arrays.stream(strata).max().orElse(0) + 1][];
    Arrays.fill(centres, new double[matrix.features() + 1]);
    for (int row = 0; row < stops.length; row++) {
      long stratum = (long) strata[row] << Integer.SIZE;
      from[row] =
          stratum
              + (starts.length == 0 ? 0 : ranks[Arrays.binarySearch(distinct, starts[row] + 0.0)]);
      to[row] = stratum + ranks[Arrays.binarySearch(distinct, stops[row] + 0.0)];
    }
    int[] events = events(matrix);
    Arrays.stream(events).forEach(row -> centres[strata[row]] = withOffset(matrix, row));
    long[] times = Arrays.stream(events).mapToLong(row -> to[row]).sorted().distinct().toArray();
    return new CountingProcess(matrix, from, to, times, row -> centres[strata[row]]);
  }

  /** The rows that end in an event. */
  public static int[] events(DesignMatrix matrix) {
    return IntStream.range(0, matrix.rows())
        .filter(row -> matrix.details().events()[row] != 0)
        .toArray();
  }

  /** A row's features, followed by its offset. */
  public static double[] withOffset(DesignMatrix matrix, int row) {
    double[] values = Arrays.copyOf(matrix.row(row), matrix.features() + 1);
    values[matrix.features()] = matrix.details().withOffset(row, 0);
    return values;
  }

  private boolean isEvent(int row) {
    return details.events()[row] != 0;
  }

  private int[] atRisk() {
    return IntStream.range(0, end.length)
        .filter(row -> first[row] < end[row] || isEvent(row))
        .toArray();
  }

  private double[] centred(int row) {
    return Vectors.minus(withOffset(matrix, row), centres.apply(row));
  }

  private double score(double[] centred, double[] x) {
    return Vectors.dot(centred, 0, x, features) + centred[features];
  }

  public RiskSetSums riskSums(double[] x) {
    SegmentTree surviving = new SegmentTree(sets, features + 1);
    double[][] failing = new double[sets][features + 1];
    double[] ties = new double[sets];
    double[] weights = new double[sets];
    for (int row : atRisk()) {
      double[] a = centred(row);
      double risk = details.weight(row) * Math.exp(score(a, x));
      a[features] = 1;
      surviving.add(first[row], end[row], risk, a);
      if (isEvent(row)) {
        Vectors.addTo(failing[end[row]], risk, a);
        ties[end[row]]++;
        weights[end[row]] += details.weight(row);
      }
    }
    return new RiskSetSums(surviving.totals(), failing, ties, weights);
  }

  private double[] cumulative(SegmentTree ofSurvivor, Hazards hazards, int row) {
    double[] sum = ofSurvivor.sum(first[row], end[row]);
    return isEvent(row) ? Vectors.plus(sum, 1, hazards.ofEvent()[end[row]]) : sum;
  }

  /** The rows' part of the derivatives at x, given the {@link Hazards#baseline} there. */
  public Derivatives derivatives(double[] x, double[] step, Hazards baseline) {
    SegmentTree ofSurvivor = new SegmentTree(baseline.ofSurvivor());
    double loss = 0;
    double[] gradient = new double[features];
    double[] hessian = new double[Moments.index(features, 0)];
    long moved = 0;
    for (int row : atRisk()) {
      double[] centred = centred(row);
      double[] a = Arrays.copyOf(centred, features);
      double z = score(centred, x);
      double observed = isEvent(row) ? details.weight(row) : 0;
      double expected =
          details.weight(row) * Math.exp(z) * cumulative(ofSurvivor, baseline, row)[0];
      loss -= observed * z;
      Vectors.addTo(gradient, expected - observed, a);
      Moments.addOuter(hessian, expected, a);
      moved += Math.abs(Vectors.dot(a, step)) <= SMALL_CHANGE ? 0 : 1;
    }
    double[] squares = new double[features];
    Arrays.setAll(squares, j -> hessian[Moments.index(j, j)]);
    return new Derivatives(loss, gradient, hessian, squares, moved);
  }

  /**
   * Visits the weighted score residual of each row that is ever at risk (Lin and Wei, 1989):
   *
   * <pre>w·δ·(a − ā) − w·e^z·Σ (a − ā)·dΛ.</pre>
   */
  public void forEachResidual(double[] x, Hazards hazards, ObjIntConsumer<double[]> visitor) {
    SegmentTree ofSurvivor = new SegmentTree(hazards.ofSurvivor());
    for (int row : atRisk()) {
      double[] a = centred(row);
      double risk = details.weight(row) * Math.exp(score(a, x));
      double[] sums = cumulative(ofSurvivor, hazards, row);
      double[] residual = Vectors.times(risk, Vectors.plus(sums, -sums[features], a));
      if (isEvent(row)) {
        Vectors.addTo(residual, details.weight(row), Vectors.minus(a, hazards.means()[end[row]]));
      }
      visitor.accept(Arrays.copyOf(residual, features), row);
    }
  }
}
