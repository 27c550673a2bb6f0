package io.saddlemesh.cli.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Schedule;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigSummaryTest extends Fixture {
  @Test
  void aModelShowsItsGraphRowsColumnsAndClasses() {
    write("rows.csv", "age;dose;sick\n1,5;2;yes\n2,5;3;no\n3;1;no\n");
    assertThat(
            digest(
                "graph: {kind: ring, agents: 4}\nmodel: {loss: logistic, l2: 1}\ndata: {file: rows.csv, target: sick, positive: yes}"))
        .contains(
            "a problem file",
            "4 edges, diameter 2, Laplacian eigenvalues 2 to 4",
            "3: age, dose, intercept",
            "semicolon",
            "3 in all, 0 to 1 at each agent",
            "'yes' is +1, 'no' is -1",
            "prox, full metric");
  }

  @Test
  void agentAndCoordinatorFilesAreRecognised() {
    assertThat(digest(PAIR + "method: pd"))
        .contains("a coordinator file", "127.0.0.1:7000", "condition (13)");
    assertThat(digest("name: a\ncoordinator: localhost:7000\nset: {kind: l1-ball, radius: 1}"))
        .contains("an agent file", "1 l1-ball");
    refused(() -> digest(PAIR + "agnets: {}"), 2, "did you mean 'agents'?");
  }

  @Test
  void namesCannotDriveTheTerminal() {
    assertThat(digest("graph: {kind: ring, agents: [\"a\\e[2J\\nb\"]}")).contains("a?[2J?b");
  }

  @ParameterizedTest
  @CsvSource({
    "1, 3, 1, meet condition (13)",
    "0.6, 3, 0.5, meet condition (13)",
    "1, 0, 0, meet condition (13)",
    "1, 0.5, 0, 'only condition (11), not (13): Theorem 4.2 bounds the error in the limit by N*epsilon = 5.'",
    "0.75, 1, 0.25, only condition (11)",
    "0.5, 3, 1, neither",
    "1.1, 3, 1, neither"
  })
  void schedulesAreJudgedByThePapersConditions(
      double stepPower, double scale, double power, String verdict) {
    MethodSpec method = MethodSpec.pd(new Schedule(3, stepPower), new Schedule(scale, power));
    assertThat(ScheduleAdvice.of(method, 10).orElseThrow()).contains(verdict);
  }

  private String digest(String yaml) {
    return String.join("\n", ConfigSummary.of(write("any.yaml", yaml), Map.of()));
  }
}
