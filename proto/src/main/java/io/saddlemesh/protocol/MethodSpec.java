package io.saddlemesh.protocol;

import org.jspecify.annotations.Nullable;

/** A method and its settings. */
public sealed interface MethodSpec {
  /** The word used in files. */
  String name();

  /** The exchanges in each round, on a graph of the given diameter. */
  default int phases(int diameter) {
    return this instanceof Npd ? diameter + 1 : 1;
  }

  /** The primal-dual ε-subgradient method, equation (4) of the paper. */
  record Pd(Schedule step, Schedule epsilon) implements MethodSpec {
    @Override
    public String name() {
      return "pd";
    }
  }

  /** Its normalised form, equation (16), in which {@code floor} is c. */
  record Npd(Schedule step, Schedule epsilon, double floor) implements MethodSpec {
    @Override
    public String name() {
      return "npd";
    }
  }

  /**
   * The implicit ε-subgradient method in a curvature metric.
   *
   * @param metric null to choose from the dimension
   * @param epsilon the budget of the local solves; null to follow the method's own progress
   */
  record Prox(@Nullable MetricKind metric, @Nullable Schedule epsilon) implements MethodSpec {
    private static final int LARGEST_FULL = 300;

    @Override
    public String name() {
      return "prox";
    }

    public MetricKind metricFor(int dimension) {
      if (metric != null) {
        return metric;
      }
      return dimension <= LARGEST_FULL ? MetricKind.FULL : MetricKind.DIAGONAL;
    }
  }
}
