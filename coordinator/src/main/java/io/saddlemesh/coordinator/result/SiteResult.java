package io.saddlemesh.coordinator.result;

import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.result.AnalysisResult;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import io.saddlemesh.storage.Folder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A site's own copy of a result: the keys of {@link ResultJson} that every agent knows.
 *
 * @param x empty if no point was reported
 * @param verdict null if the agents reached none
 */
public record SiteResult(
    Status status,
    String explanation,
    Layout layout,
    double[] x,
    @Nullable Verdict verdict,
    SolverHistory solvers,
    String coverage,
    String root,
    List<String> warnings) {
  /** The table of a model that asks for inference, or its refusal. */
  public Optional<CoefficientTable> coefficients() {
    return verdict == null || verdict.inference() == null || layout.data() == null
        ? Optional.empty()
        : Optional.of(CoefficientTable.of(verdict.inference(), x, layout.data()));
  }

  /**
   * Replaces result.json, and coefficients.csv with it. The stamp has the keys that name the run.
   */
  public void publish(Folder out, Map<String, @Nullable Object> stamp) {
    Layout.Data data = layout.data();
    Map<String, @Nullable Object> content =
        Json.object(
            "version", ResultFile.VERSION, "status", status.label(), "explanation", explanation);
    content.putAll(stamp);
    if (!coverage.isEmpty()) {
      content.put("coverage", coverage);
    }
    content.put("warnings", warnings);
    content.putAll(solvers.fields());
    if (!root.isEmpty()) {
      content.put("graph", Json.object("root", root));
    }
    content.put(
        "variables", IntStream.range(0, layout.dimension()).mapToObj(layout::name).toList());
    content.put("model", data == null ? null : ResultFile.model(data));
    content.put("x", x);
    if (verdict != null && verdict.status() == Status.CONVERGED) {
      content.put("digits", Math.max(1, verdict.digits()));
      content.put("bound", verdict.bound());
    }
    List<AnalysisResult> analyses = verdict == null ? List.of() : verdict.analyses();
    StudyFiles.entries(layout, analyses).ifPresent(entries -> content.put("analyses", entries));
    StudyFiles.delete(out);
    StudyFiles.publish(analyses, out);
    out.delete(CoefficientsFile.NAME);
    coefficients()
        .ifPresent(
            table -> {
              content.put("inference", table);
              CoefficientsFile.publish(table, x, layout, out);
            });
    out.replace(ResultFile.NAME, stream -> Json.writeIndented(content, stream));
  }
}
