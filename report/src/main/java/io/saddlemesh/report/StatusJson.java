package io.saddlemesh.report;

import io.saddlemesh.coordinator.result.Json;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.protocol.result.Status;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The document at /api/status. The components of the records in it are its inner keys. */
final class StatusJson {
  private StatusJson() {}

  static Map<String, @Nullable Object> of(Progress progress, RunSettings settings) {
    Map<String, @Nullable Object> status =
        Json.object(
            "version",
            1,
            "status",
            status(progress),
            "method",
            settings.method().name(),
            "round",
            progress.round(),
            "max_rounds",
            settings.stop().maxRounds(),
            "exchanges",
            progress.exchanges(),
            "seconds",
            progress.seconds(),
            "waiting",
            progress.waiting(),
            "latest",
            progress.latest(),
            "agents",
            progress.agents(),
            "recoveries",
            progress.recoveries(),
            "changes",
            progress.changes());
    status.putAll(progress.solvers().fields());
    progress
        .solvers()
        .chosenBy(settings.method())
        .ifPresent(solver -> status.put("iterate", iterate(solver)));
    return status;
  }

  private static Map<String, @Nullable Object> iterate(SolverAttempt solver) {
    return Json.object(
        "objective",
        solver.objective(),
        "primal_residual",
        solver.primalResidual(),
        "dual_residual",
        solver.dualResidual(),
        "gap",
        solver.gap());
  }

  /** How the run ended, or "running". */
  static String status(Progress progress) {
    Status status = progress.status();
    return status == null ? "running" : status.label();
  }
}
