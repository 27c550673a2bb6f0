package io.saddlemesh.agent.study.kind;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * The estimate of Kaplan and Meier (1958) for one group. With n at risk and d events at each time,
 *
 * <pre>S(t) = Π (1 − d/n),   Var log S(t) = G(t) = Σ d/(n·(n − d))      (Greenwood, 1926).</pre>
 *
 * Weights that do not count rows need the infinitesimal jackknife instead, as in R's {@code
 * survfit}. It is Σ w²·u², where u is G(t) for a row still at risk, G(s) for a row censored at s,
 * and G(s) − 1/(n − d) for an event at s. The 95% limits are symmetric in log S.
 *
 * @param levels the group's level of each variable
 * @param points by their time's index on the grid
 */
record SurvivalCurve(List<String> levels, long rows, NavigableMap<Long, Point> points) {
  /** The 97.5% quantile of the normal distribution. */
  private static final double Z = 1.959963984540054;

  /** A curve that is this near a half is at a half but for rounding. */
  private static final double ROUNDING = 1e-9;

  /** What happens at one time: the rows that end, and sums of weights and of their squares. */
  record Changes(
      long rows,
      double entering,
      double events,
      double censored,
      double eventSquares,
      double censoredSquares) {}

  /** The curve at one time. The error is that of log S, and is NaN once S is 0. */
  record Point(double atRisk, double events, double censored, double survival, double logError) {
    double lower() {
      return survival * Math.exp(-Z * logError);
    }

    double upper() {
      return Math.min(1, survival * Math.exp(Z * logError));
    }
  }

  static SurvivalCurve of(
      List<String> levels, NavigableMap<Long, Changes> changes, boolean jackknife) {
    List<Changes> all = List.copyOf(changes.values());
    // Summed from the end, the rows that survive the last time are exactly 0.
    double[] surviving = new double[all.size()];
    double[] laterSquares = new double[all.size()];
    double atRisk = 0;
    double squares = 0;
    for (int k = all.size() - 1; k >= 0; k--) {
      Changes at = all.get(k);
      surviving[k] = atRisk - at.entering() + at.censored();
      laterSquares[k] = squares;
      atRisk = surviving[k] + at.events();
      squares += at.eventSquares() + at.censoredSquares();
    }
    NavigableMap<Long, Point> points = new TreeMap<>();
    double survival = 1;
    double greenwood = 0;
    double ofEnded = 0;
    for (Map.Entry<Long, Changes> entry : changes.entrySet()) {
      int k = points.size();
      Changes at = entry.getValue();
      double n = surviving[k] + at.events();
      if (at.events() > 0) {
        survival *= surviving[k] / n;
        greenwood += at.events() / n / surviving[k];
        ofEnded += at.eventSquares() * Math.pow(greenwood - 1 / surviving[k], 2);
      }
      ofEnded += at.censoredSquares() * greenwood * greenwood;
      double variance = jackknife ? ofEnded + laterSquares[k] * greenwood * greenwood : greenwood;
      double error = survival > 0 ? Math.sqrt(variance) : Double.NaN;
      points.put(entry.getKey(), new Point(n, at.events(), at.censored(), survival, error));
    }
    return new SurvivalCurve(levels, all.stream().mapToLong(Changes::rows).sum(), points);
  }

  double events() {
    return points.values().stream().mapToDouble(Point::events).sum();
  }

  /** The rows at risk at any time, which are those of the next point since none enters before. */
  double atRisk(long index) {
    Map.Entry<Long, Point> next = points.ceilingEntry(index);
    return next == null ? 0 : next.getValue().atRisk();
  }

  double events(long index) {
    Point point = points.get(index);
    return point == null ? 0 : point.events();
  }

  /**
   * The first time at which the curve or a limit is at most a half; NaN if it never is. If it is
   * exactly a half until a later event, this is the middle of that stretch, as in R.
   */
  double median(ToDoubleFunction<Point> height, ToDoubleFunction<Long> time) {
    double reached = Double.NaN;
    for (Map.Entry<Long, Point> entry : points.entrySet()) {
      double excess = height.applyAsDouble(entry.getValue()) - 0.5;
      double now = time.applyAsDouble(entry.getKey());
      reached = Double.isNaN(reached) && excess <= ROUNDING ? now : reached;
      if (excess < -ROUNDING) {
        return (reached + now) / 2;
      }
    }
    return reached;
  }
}
