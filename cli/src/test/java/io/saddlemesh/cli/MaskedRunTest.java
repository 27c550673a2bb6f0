package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Problem files with {@code privacy: masked}: their answers, and their refusals. */
class MaskedRunTest {
  private static final String MASKED = "privacy: masked\n";
  private static final String RING = "graph: {kind: ring, agents: 4}\n";

  @TempDir Path folder;
  private String said;

  /** Columns of scales 1e-30 to 1e12, one with an offset and one constant. */
  @BeforeEach
  void writeRows() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder rows = new StringBuilder("tiny,huge,year,fixed,ill,apart,visits\n");
    for (int r = 0; r < 60; r++) {
      double u = random.nextGaussian();
      double score = u + random.nextGaussian();
      rows.append(
          "%s,%s,%s,0.3,%s,%s,%s\n"
              .formatted(
                  1e-30 * u,
                  1e12 * random.nextGaussian(),
                  1990 + random.nextInt(30),
                  score > 0 ? 1 : 0,
                  u > 0 ? 1 : 0,
                  Math.round(1e5 * Math.exp(score))));
    }
    Files.writeString(folder.resolve("rows.csv"), rows);
  }

  private static String model(String keys, String target, String features) {
    return "model: {%s}\ndata: {file: rows.csv, target: %s, features: [%s]}\n"
        .formatted(keys, target, features);
  }

  private int run(String problem, String mode) throws IOException {
    Path file = Files.writeString(folder.resolve("problem.yaml"), "version: 1\n" + problem);
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    int code =
        Main.execute(
            out,
            out,
            "run",
            file.toString(),
            "--mode",
            mode,
            "--out",
            folder.resolve("out").toString(),
            "--overwrite");
    said = text.toString();
    return code;
  }

  private JsonNode result(String problem, String mode) throws IOException {
    assertThat(run(problem, mode)).as(said).isNotIn(1, 2);
    return new ObjectMapper().readTree(folder.resolve("out/result.json").toFile());
  }

  @Test
  void reachesTheVerdictOfAnUnmaskedRunOnBadlyScaledRows() throws IOException {
    for (String model :
        List.of(
            model("loss: squared", "visits", "tiny, huge, year, fixed"),
            model("loss: huber, delta: 100, l1: 1", "visits", "huge, year"),
            model("loss: poisson, lower: 0.5", "visits", "tiny, year"),
            model("loss: logistic", "ill", "tiny, huge, year"),
            model("loss: logistic", "apart", "tiny, huge, year"))) {
      JsonNode unmasked = result(RING + model, "memory");
      JsonNode masked = result(RING + model + MASKED, "memory");
      assertThat(masked.get("status")).as(model).isEqualTo(unmasked.get("status"));
      assertThat(masked.get("status").asText())
          .isEqualTo(model.contains("apart") ? "unbounded" : "converged");
      for (int j = 0; j < unmasked.get("x").size() && !model.contains("apart"); j++) {
        assertThat(masked.get("x").get(j).asDouble())
            .as(model)
            .isCloseTo(unmasked.get("x").get(j).asDouble(), withinPercentage(1e-4));
      }
    }
  }

  @Test
  void everyModeGivesTheSameBitsAndNoValueOfASite() throws IOException {
    String problem =
        RING + model("loss: logistic, inference: robust", "ill", "tiny, huge, year") + MASKED;
    JsonNode memory = result(problem, "memory");
    String trace = Files.readString(folder.resolve("out/trace.csv"));
    JsonNode grpc = result(problem, "grpc");
    assertThat(folder.resolve("out/trace.csv")).hasContent(trace);
    for (String key : List.of("x", "objective", "inference", "rounds", "exchanges")) {
      assertThat(grpc.get(key)).isNotNull().isEqualTo(memory.get(key));
    }
    assertThat(grpc.get("agents"))
        .allMatch(
            agent ->
                agent.get("objective").isNull()
                    && agent.get("seconds_computing").isNull()
                    && !agent.has("work"));
    assertThat(grpc.get("provenance").toString()).doesNotContain("agent-1");
  }

  @Test
  void theRoundLimitLeavesTheBestPointAndItsObjective() throws IOException {
    String problem = RING + model("loss: logistic", "ill", "tiny, year") + MASKED;
    double least = result(problem, "memory").get("objective").asDouble();
    JsonNode cut = result(problem + "stop: {max-rounds: 8}", "memory");
    assertThat(cut.get("status").asText()).isEqualTo("round-limit");
    assertThat(cut.get("objective").asDouble()).isStrictlyBetween(least, 60 * Math.log(2) - 1);
  }

  @Test
  void whatCannotBeMaskedIsRefusedWithTheReason() throws IOException {
    String fit = model("loss: squared", "visits", "year");
    Map<String, String> reasons =
        Map.of(
            "graph: {kind: path, agents: 2}\n" + fit,
            "three sites with rows",
            RING
                + "model: {loss: squared}\nagents: {agent-1: {data: {file: rows.csv, target: ill}}}",
            "and 1 has any",
            RING + fit + "method: pd",
            "the method pd",
            RING + fit + "clock: {absent: drop}",
            "with and without a site",
            RING + fit + "method: {metric: diagonal}",
            "the metric diagonal",
            RING + fit + "stop: {rounds: 9}",
            "stop.rounds",
            RING + model("loss: absolute", "visits", "year"),
            "kinked loss absolute",
            RING + fit + "agents: {agent-2: {set: {kind: box, lower: 0, upper: 1}}}",
            "only a model",
            RING + "agents: {agent-2: {objective: {kind: l1, weight: 1}}}",
            "only a model");
    for (Map.Entry<String, String> each : reasons.entrySet()) {
      assertThat(run(MASKED + each.getKey(), "memory")).as(each.getKey()).isEqualTo(2);
      assertThat(said).contains("problem.yaml:2: privacy", each.getValue());
      assertThat(folder.resolve("out")).doesNotExist();
    }
  }

  @Test
  void theRootIsASiteWithRowsUnlessTheOrganiserNamesAnother() throws IOException {
    String problem =
"""
graph: {kind: star, agents: [relay, a, b, c]%s}
model: {loss: squared}
data: {target: visits, features: [year]}
agents: {a: {data: rows.csv}, b: {data: rows.csv}, c: {data: rows.csv}}
""";
    JsonNode usual = result(problem.formatted("") + MASKED, "memory");

    assertThat(usual.at("/graph/root").asText()).isEqualTo("a");
    assertThat(usual.get("status").asText()).isEqualTo("converged");
    for (String root : List.of("relay", "c")) {
      JsonNode named = result(problem.formatted(", root: " + root) + MASKED, "memory");
      assertThat(named.at("/graph/root").asText()).isEqualTo(root);
      assertThat(named.get("x")).isEqualTo(usual.get("x"));
    }
    JsonNode unmasked = result(problem.formatted(", root: c"), "memory");
    assertThat(unmasked.at("/graph/root").asText()).isEqualTo("c");
    assertThat(unmasked.get("status").asText()).isEqualTo("converged");
    assertThat(run(problem.formatted(", root: rely"), "memory")).isEqualTo(2);
    assertThat(said).contains("graph.root", "'rely' is not among", "'relay'");
  }
}
