package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Inference that would mislead, and rows that the design cannot take, are refused with the reason.
 */
class InferenceRefusalsTest extends ModelFixture {
  private static final String ROWS =
      """
      y,a,b,sum,flag,g,code,far
      1.5,1,4,5,1,p,1,1000000001
      2.5,2,1,3,0,q,1,1000000002
      0.5,3,5,8,1,r,2,1000000004
      4.5,4,-2,2,0,p,1,1000000003
      3.0,5,0,5,1,q,2,1000000007
      6.5,7,3,10,1,r,1,1000000001
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          squared, l1: 1, inference: robust | target: y, features: a | p.yaml:2:.*under `l1`
          absolute, inference: robust | target: y, features: a | p.yaml:2:.*kink
          huber, inference: classical | target: y, features: a | p.yaml:2:.*inference: robust
          squared, inference: robust | target: y, features: g, categorical: g | g=p, g=q, g=r are collinear.*baseline
          multinomial, inference: robust | target: g, features: a | every class.*baseline
          squared | target: y, features: a, weight: b | rows.csv:5:.*-2.*cannot be negative
          poisson | target: y, features: a, exposure: flag | rows.csv:3:.*above 0
          cox | target: y, features: a, event: code | rows.csv:4:.*holds 2.*1 for an event
          cox | target: b, features: a, event: flag | rows.csv:5:.*times
          cox | target: y, features: a | p.yaml:3:.*needs 'event'
          cox, intercept: true | target: y, event: flag | p.yaml:2:.*baseline hazard
          squared | target: y, event: flag | p.yaml:3:.*only to cox
          gamma | target: flag, features: a | rows.csv:3:.*above 0
          multinomial | target: g, features: a, exposure: y | p.yaml:3:.*does not apply
          squared | target: y, features: a, weight: a | another use
          squared | target: y, features: a, baseline: {a: 1} | not a feature under `categorical`
          squared | target: y, features: g, categorical: g, baseline: {g: s} | 's'.*p, q, r
          squared | target: y, features: g, categorical: g, baseline: p | p.yaml:3:.*first
          logistic | target: flag, features: a, baseline: {flag: 0} | `positive`
          """)
  void beforeTheRun(String model, String data, String reason) throws IOException {
    assertThat(execute(2, "check", shared("loss: " + model, data, ROWS))).containsPattern(reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          method: {metric: diagonal} | diagonal metric withholds
          method: pd | pd withholds
          stop: {rounds: 50} | stop.rounds
          agents: {north: {objective: {kind: l1}}} | a model alone
          """)
  void underOtherSettings(String setting, String reason) throws IOException {
    Path problem = shared("loss: squared, inference: classical", "target: y, features: a", ROWS);
    Files.writeString(problem, setting, StandardOpenOption.APPEND);

    assertThat(execute(2, "check", problem)).contains("p.yaml:", reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          squared, upper: 0.1 | target: y, features: [a, b] | a bound is active at a,
          squared | target: y, features: [a, flag, b, sum] | sum is a linear function of a, b.
          squared | target: sum, features: [a, b] | perfect
          squared | target: y, features: [a, b, flag, code, far] | no more rows than variables
          """)
  void afterTheFitWhichIsKept(String model, String data, String reason) throws IOException {
    String said = run(2, shared("inference: classical, loss: " + model, data, ROWS));

    assertThat(said).contains("error: no standard errors", reason);
    assertThat(result().get("status").asText()).isEqualTo("converged");
    assertThat(result().at("/inference/refused").asText()).contains(reason);
    assertThat(result().at("/inference/standard_errors").isNull()).isTrue();
    assertThat(out().resolve("coefficients.csv")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2 | baseline: {g: q} | baseline: first | 'q' at north, but 'p' at south
          2 | exposure: a | footer: 0 | `exposure`: it is set at north, but not at south
          0 | weight: a | footer: 0 | `weight` is set at north, but not at south
          """)
  void betweenSites(int exit, String north, String south, String words) throws IOException {
    Files.writeString(folder.resolve("rows.csv"), ROWS);
    String agents =
        "agents:\n  north: {data: {file: rows.csv, %s}}\n  south: {data: {file: rows.csv, %s}}\n"
            .formatted(north, south);

    assertThat(
            execute(
                exit,
                "check",
                problem("loss: poisson", "target: y, features: g, categorical: g", agents)))
        .contains(words);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "method: {metric: full}", "method: {metric: diagonal}"})
  void onTooManyVariablesWithNoAdviceOnTheMetric(String setting) throws IOException {
    String rows =
        IntStream.range(0, 5_100)
            .mapToObj(i -> i + ",level" + i + "\n")
            .collect(Collectors.joining("", "y,g\n", ""));
    Path problem =
        shared(
            "loss: squared, inference: classical",
            "target: y, categorical: g, baseline: first",
            rows);
    Files.writeString(problem, setting, StandardOpenOption.APPEND);
    assertThat(execute(2, "check", problem))
        .contains("p.yaml:", "limit is 5,000 variables", "remove `inference`")
        .doesNotContain("metric");
  }
}
