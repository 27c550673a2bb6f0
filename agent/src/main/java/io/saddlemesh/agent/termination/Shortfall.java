package io.saddlemesh.agent.termination;

import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Plan;
import org.jspecify.annotations.Nullable;

/**
 * The test that a run has not yet passed, and by how much it fails. It becomes the explanation if
 * the run reaches its round limit.
 *
 * @param size how far the test is off, relative to what it is compared with; NaN if unknown
 * @param variable where it is worst; −1 if it belongs to no variable
 */
record Shortfall(Kind kind, double size, int variable) {
  enum Kind {
    START,

    FEASIBILITY,
    MINIMUM,
    CONSENSUS,
    STATIONARITY,
    GAP
  }

  static Shortfall of(Kind kind) {
    return new Shortfall(kind, Double.NaN, -1);
  }

  /** The coordinate whose excess over its allowance is largest; null if all are within theirs. */
  static @Nullable Shortfall worst(Kind kind, double[] defects, double[] allowed, double[] sizes) {
    Shortfall worst = null;
    for (int j = 0; j < defects.length; j++) {
      double share = Math.abs(defects[j]) / sizes[j];
      if (!(Math.abs(defects[j]) <= allowed[j]) && (worst == null || share > worst.size)) {
        worst = new Shortfall(kind, share, j);
      }
    }
    return worst;
  }

  /** Sentences for the user: what is off, and what to try. */
  String explain(Plan plan) {
    Layout layout = plan.layout();
    String name =
        variable < 0
            ? ""
            : layout.names().isEmpty() ? "x[" + layout.name(variable) + "]" : layout.name(variable);
    String by = Text.number(size, 2);
    return switch (kind) {
      case START -> "The agents had not yet tested a point.";

      case FEASIBILITY -> "x still breaks a constraint by " + by + " of its size." + advice(plan);
      case MINIMUM ->
          "Some rows are fitted perfectly, so there may be no minimum. Try a penalty such as l2: 1.";
      case CONSENSUS ->
          "The agents still differ on " + name + " by " + by + " of its size." + advice(plan);
      case STATIONARITY ->
          "The slopes in "
              + name
              + " still fail to cancel by "
              + by
              + " of their size. If x keeps growing, there may be no minimum."
              + advice(plan);
      case GAP ->
          (Double.isFinite(size)
                  ? "The relative gap is still about " + by + "."
                  : "The gap has no bound yet.")
              + advice(plan);
    };
  }

  private static String advice(Plan plan) {
    boolean lesser =
        plan.method().takes(MethodSpec.METRIC)
            && plan.method().metricFor(plan.layout().dimension()) != MetricKind.FULL;
    return lesser
        ? " Try metric: full if the agents accept it, or else units in which the variables are of like size."
        : " Try units in which the variables are of like size.";
  }
}
