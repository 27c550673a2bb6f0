package io.saddlemesh.coordinator.settings;

import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;

/**
 * Chooses the metric where the organiser names none. {@code full} takes tens of rounds where {@code
 * diagonal} may take thousands, so it is the default wherever N agents can afford it in dimension
 * d:
 *
 * <pre>
 * bytes   = N · MATRICES · 8d²                                        ≤ MOST_BYTES
 * seconds = FACTORISATIONS · d³/6 · (N · PLAIN + DOUBLE_DOUBLE)       ≤ MOST_SECONDS
 * </pre>
 *
 * <p>The last term counts only without a model. Costs are summed over the agents, since they may
 * share one JVM. Neither the mode nor the machine enters, so every mode gives the same bits. Up to
 * 300 variables {@link MethodSpec#metricFor} gives {@code full} at any cost.
 */
public final class DefaultMetric {
  /** The metric, a local Hessian, their factors, and copies in tree sums and checkpoints. */
  private static final int MATRICES = 8;

  /** The heap that a JVM takes by default on a machine of 4 GiB. */
  private static final double MOST_BYTES = 1 << 30;

  /** About as many as a run has Newton or interior-point steps. */
  private static final int FACTORISATIONS = 30;

  /** The seconds of one multiply-add of a Cholesky factorisation, which each agent does. */
  private static final double PLAIN = 1e-9;

  /** The same in double-double arithmetic, for the one system of an interior-point step. */
  private static final double DOUBLE_DOUBLE = 4e-9;

  /** The order of what the thousands of rounds of a hard problem take under {@code diagonal}. */
  private static final double MOST_SECONDS = 100;

  /** A run of fixed length saves no rounds by {@code full}; it only ends nearer the optimum. */
  private static final double MOST_SECONDS_AT_FIXED_LENGTH = 10;

  private DefaultMetric() {}

  /** The metric of a new run in which every agent accepts any. */
  public static MetricKind of(RunSettings settings, Layout layout) {
    return of(settings, layout, MetricKind.FULL);
  }

  /**
   * The metric of a new run. One that the settings name or that masking needs stands, and is the
   * agents' to refuse.
   *
   * @param accepted the most revealing metric that all agents accept
   */
  public static MetricKind of(RunSettings settings, Layout layout, MetricKind accepted) {
    if (settings.isMasked()) {
      return MetricKind.FULL;
    }
    MethodSpec method = settings.method();
    if (layout.program() != null) {
      return MetricKind.FULL;
    }
    MetricKind least = method.metricFor(layout.dimension());
    if (!method.leavesMetricOpen()) {
      return least;
    }
    MetricKind best = isAffordable(settings, layout) ? MetricKind.FULL : least;
    return best.compareTo(accepted) > 0 ? accepted : best;
  }

  private static boolean isAffordable(RunSettings settings, Layout layout) {
    double d = layout.dimension();
    double agents = settings.graph().names().size();
    double bytes = agents * MATRICES * Double.BYTES * d * d;
    double multiplyAdd = agents * PLAIN + (layout.data() == null ? DOUBLE_DOUBLE : 0);
    double seconds = FACTORISATIONS * d * d * d / 6 * multiplyAdd;
    return bytes <= MOST_BYTES
        && seconds <= (settings.stop().isExact() ? MOST_SECONDS_AT_FIXED_LENGTH : MOST_SECONDS);
  }
}
