package io.saddlemesh.report;

import io.saddlemesh.coordinator.result.Json;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.result.Status;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The document at /api/status. The components of the records in it are its inner keys. */
final class StatusJson {
  private StatusJson() {}

  static Map<String, @Nullable Object> of(Progress progress, RunSettings settings) {
    return Json.object(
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
  }

  /** How the run ended, or "running". */
  static String status(Progress progress) {
    Status status = progress.status();
    return status == null ? "running" : status.label();
  }
}
