package io.saddlemesh.cli.run;

import io.saddlemesh.agent.node.host.AgentExit;
import io.saddlemesh.agent.node.host.AgentOutput;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.coordinator.result.Json;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.coordinator.result.SiteResult;
import io.saddlemesh.coordinator.result.SolverHistory;
import io.saddlemesh.storage.DiskFolder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The folder of {@code agent --out}, in which a site keeps its own record of a run. */
public final class SiteFolder implements AgentOutput {
  public static final String AUDIT = "audit.jsonl";

  private final DiskFolder folder;

  /** Makes the folder, and fails at once if nothing can be written there. */
  public SiteFolder(Path path) {
    folder = new DiskFolder(path, true);
    folder.requireWritable();
    endTornLine(path.resolve(AUDIT));
  }

  /** A crash may have left half an entry, which must not spoil the next. */
  private static void endTornLine(Path log) {
    try (RandomAccessFile file = new RandomAccessFile(log.toFile(), "rw")) {
      file.seek(Math.max(0, file.length() - 1));
      if (file.length() > 0 && file.read() != '\n') {
        file.write('\n');
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot write " + log + ": " + DiskFolder.cause(e), e);
    }
  }

  public boolean holdsResult() {
    return folder.list().contains(ResultFile.NAME);
  }

  @Override
  public void keep(AgentExit result) {
    resultOf(result).publish(folder);
  }

  static SiteResult resultOf(AgentExit exit) {
    return new SiteResult(
        exit.status(),
        exit.explanation(),
        exit.layout(),
        exit.x(),
        exit.verdict(),
        new SolverHistory(exit.solvers()),
        exit.coverage(),
        exit.warnings());
  }

  @Override
  public void audit(String event, Record details) {
    Map<String, @Nullable Object> entry =
        Json.object(
            "time", Instant.now().truncatedTo(ChronoUnit.MILLIS).toString(), "event", event);
    entry.putAll(Json.fields(details));
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    try {
      Json.write(entry, line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    line.write('\n');
    folder.append(AUDIT, line.toByteArray(), 0, line.size());
    folder.sync(AUDIT);
  }
}
