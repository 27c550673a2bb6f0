package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sites whose files differ in every harmless way fit the model of their pooled rows. */
class SitesTest {
  private static final String MODEL = "version: 1\nmodel: {loss: logistic, l2: 0.5}\n";

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static String execute(String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    assertThat(Main.execute(new PrintWriter(out, true), new PrintWriter(err, true), arguments))
        .as("%s", err)
        .isZero();
    return out.toString();
  }

  private JsonNode fit(String name, String problem) throws IOException {
    Path out = folder.resolve(name);
    execute(
        "run",
        write(name + ".yaml", MODEL + problem).toString(),
        "--mode",
        "memory",
        "--out",
        out.toString());
    return new ObjectMapper().readTree(out.resolve("result.json").toFile());
  }

  private static void assertSameFit(JsonNode sites, JsonNode pooled) {
    assertThat(sites.get("variables")).isEqualTo(pooled.get("variables"));
    assertThat(sites.get("objective").asDouble())
        .isCloseTo(pooled.get("objective").asDouble(), within(1e-5));
  }

  @Test
  void tablesAgreeByNameAndTheFitPredicts() throws IOException {
    write("all.csv", "dose,ward,ill\n1.5,a,no\n4,b,yes\n2,b,no\n3.5,c,yes\n1,c,yes\n");
    write("first.csv", "dose,ward,ill\n1.5,a,no\n4,b,yes\n2,b,no\n");
    write("second.csv", "Export\r\nILL;Ward ;Dose\r\nyes;c;3,5\r\nyes;c;1\r\n");
    write("third.csv", "ward\tdose\till\n");
    JsonNode pooled =
        fit(
            "pooled",
            "graph: {kind: path, agents: 7}\ndata: {file: all.csv, target: ill, categorical: [ward]}\n");
    JsonNode sites =
        fit(
            "sites",
            """
            graph: {kind: ring, agents: 4}
            agents:
              agent-1: {data: {file: first.csv, target: ill, categorical: [ward]}}
              agent-2: {data: {file: second.csv, target: ill, categorical: [ward]}}
              agent-3: {data: {file: third.csv, target: ill, categorical: [ward]}}
            """);
    assertSameFit(sites, pooled);

    JsonNode x = sites.get("x");
    double score = 5 * x.get(0).asDouble() + x.get(2).asDouble() + x.get(4).asDouble();
    String predicted =
        execute(
            "predict",
            folder.resolve("sites").toString(),
            write("new.csv", "ward dose\nB 5\n").toString());
    assertThat(predicted).startsWith("label,probability\nyes,");
    assertThat(Double.parseDouble(predicted.substring(predicted.lastIndexOf(',') + 1)))
        .isCloseTo(1 / (1 + Math.exp(-score)), within(1e-12));
  }

  @Test
  void libsvmShardsAgreeOnTheirIndices() throws IOException {
    String first = "+1 0:1 1:2\n-1 0:2\n";
    String second = "1.0 1:1 4:1\n-1 2:1\n1 4:3\n";
    write("first.svm", first);
    write("second.svm", second);
    write("all.svm", first + second);
    assertSameFit(
        fit(
            "sites",
            "graph: {kind: path, agents: 2}\nagents:\n  agent-1: {data: {file: first.svm}}\n  agent-2: {data: {file: second.svm}}\n"),
        fit("pooled", "graph: {kind: path, agents: 1}\ndata: {file: all.svm}\n"));
  }
}
