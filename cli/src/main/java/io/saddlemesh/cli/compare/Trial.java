package io.saddlemesh.cli.compare;

import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.coordinator.result.SolverHistory;
import io.saddlemesh.protocol.result.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What one run with one seed came to.
 *
 * @param error its last residual; NaN if it did not come to its end
 * @param costs one for each accuracy, or none for a run that did not come to its end
 * @param remark why it did not, or else the solver that its method chose; may be empty
 */
record Trial(
    long seed,
    String status,
    double error,
    List<Optional<Cost>> costs,
    String remark,
    List<CurveSampler.Point> points) {
  record Cost(long exchanges, long bytes) {}

  static Trial refused(String why) {
    return new Trial(0, "refused", Double.NaN, List.of(), why, List.of());
  }

  static Trial of(long seed, RunOutcome outcome, ErrorCurve curve, List<Double> accuracies) {
    RunResult result = outcome.result();
    String status = outcome.refused() ? "refused" : outcome.status().label();
    if (result == null
        || result.answer() == null
        || !List.of(Status.COMPLETED, Status.CONVERGED, Status.ROUND_LIMIT, Status.DIVERGED)
            .contains(outcome.status())) {
      return new Trial(seed, status, Double.NaN, List.of(), outcome.explanation(), curve.points());
    }
    int last = (int) result.rounds();
    long phases = result.exchanges() / last;
    List<Optional<Cost>> costs = new ArrayList<>();
    for (double accuracy : accuracies) {
      costs.add(
          curve.settledAt(accuracy, last).stream()
              .mapToObj(round -> new Cost(round * phases, curve.bytesThrough(round)))
              .findFirst());
    }
    String solver =
        result
            .solvers()
            .chosenBy(result.settings().method())
            .map(attempt -> "took " + SolverHistory.iterations(attempt) + ".")
            .orElse("");
    boolean diverging = outcome.status() == Status.DIVERGED || curve.isDiverging(last);
    return new Trial(
        seed, diverging ? "diverging" : status, curve.error(last), costs, solver, curve.points());
  }

  Optional<Cost> cost(int accuracy) {
    return costs.isEmpty() ? Optional.empty() : costs.get(accuracy);
  }

  /** The exchanges to an accuracy, which are the most there can be if it was never reached. */
  long exchanges(int accuracy) {
    return cost(accuracy).map(Cost::exchanges).orElse(Long.MAX_VALUE);
  }

  /** Δ at the end; NaN if it is not known. */
  double delta() {
    return costs.isEmpty() || points.isEmpty() ? Double.NaN : points.get(points.size() - 1).delta();
  }
}
