package io.saddlemesh.cli.run;

import io.saddlemesh.agent.node.AgentExit;
import io.saddlemesh.agent.node.AgentOutput;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.coordinator.result.SiteResult;
import io.saddlemesh.storage.DiskFolder;
import java.nio.file.Path;

/** The folder of {@code agent --out}, in which a site keeps its own record of a run. */
public final class SiteFolder implements AgentOutput {
  private final DiskFolder folder;

  /** Makes the folder, and fails at once if nothing can be written there. */
  public SiteFolder(Path path) {
    folder = new DiskFolder(path, true);
    folder.requireWritable();
  }

  public boolean holdsResult() {
    return folder.list().contains(ResultFile.NAME);
  }

  @Override
  public void keep(AgentExit result) {
    folder.replace(
        ResultFile.NAME,
        out ->
            SiteResult.write(
                result.status(),
                result.explanation(),
                result.layout(),
                result.x(),
                result.verdict(),
                out));
  }
}
