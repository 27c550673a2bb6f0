package io.saddlemesh.cli.run;

import io.saddlemesh.agent.node.host.AgentExit;
import io.saddlemesh.agent.node.host.AgentOutput;
import io.saddlemesh.cli.config.section.RunStamp;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.coordinator.result.CoefficientsFile;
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
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The folder of {@code agent --out}, in which a site keeps its own record of a run. */
public final class SiteFolder implements AgentOutput {
  public static final String AUDIT = "audit.jsonl";

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final DiskFolder auditFolder;
  private final DiskFolder folder;
  private final RunStamp stamp;

  /** Makes the folder, and fails at once if nothing can be written there. */
  public SiteFolder(Path path) {
    this(path, path);
  }

  /** The same, with the results in another folder, which is made when there is a result. */
  public SiteFolder(Path path, Path results) {
    folder = new DiskFolder(results, true);
    stamp = new RunStamp(folder, ResultFile.NAME, CoefficientsFile.NAME);
    auditFolder = new DiskFolder(path, true);
    auditFolder.requireWritable();
    endTornLine(path.resolve(AUDIT));
  }

  /**
   * The folder in which a standing agent keeps a run's results. It is named by the time at which
   * the agent first joined and by the run's number, so a resumed run finds it again.
   */
  public static Path folderOfRun(Path out, long run) {
    String suffix = "-" + HexFormat.of().toHexDigits(run);
    return out.resolve(
        new DiskFolder(out, false)
            .list().stream()
                .filter(name -> name.endsWith(suffix))
                .findAny()
                .orElseGet(() -> TIME.format(Instant.now()) + suffix));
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

  /** Takes the hash of the site's problem, and sets aside a result for any other. */
  public void onInput(String hash) {
    stamp.onInput(hash);
  }

  @Override
  public void onRun(long run) {
    stamp.onRun(run);
  }

  @Override
  public void keep(AgentExit result) {
    resultOf(result).publish(folder, stamp.fields());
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
        exit.root(),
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
    auditFolder.append(AUDIT, line.toByteArray(), 0, line.size());
    auditFolder.sync(AUDIT);
  }
}
