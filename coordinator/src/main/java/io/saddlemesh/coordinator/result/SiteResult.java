package io.saddlemesh.coordinator.result;

import io.saddlemesh.protocol.Layout;
import io.saddlemesh.protocol.Status;
import io.saddlemesh.protocol.Verdict;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a site's own result.json: the keys of {@link ResultJson} that every agent knows. */
public final class SiteResult {
  private SiteResult() {}

  /** The verdict is null if the agents reached none, and x is empty if no point was reported. */
  public static void write(
      Status status,
      String explanation,
      Layout layout,
      double[] x,
      @Nullable Verdict verdict,
      OutputStream out)
      throws IOException {
    Layout.Data data = layout.data();
    Map<String, @Nullable Object> content =
        Json.object("version", 1, "status", status.label(), "explanation", explanation);
    content.put(
        "variables", IntStream.range(0, layout.dimension()).mapToObj(layout::name).toList());
    content.put("model", data == null ? null : ResultFile.model(data));
    content.put("x", x);
    if (verdict != null && verdict.status() == Status.CONVERGED) {
      content.put("digits", Math.max(1, verdict.digits()));
      content.put("bound", verdict.bound());
    }
    Json.writeIndented(content, out);
  }
}
