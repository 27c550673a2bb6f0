package io.saddlemesh.cli.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.agent.node.Party;
import io.saddlemesh.cli.config.section.LocalProblemSpec;
import io.saddlemesh.cli.config.yaml.YamlWriter;
import io.saddlemesh.common.Hashes;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.plan.StopRule;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProblemFileTest extends Fixture {
  private static final String ROWS = "x,y\n1,2\n2,3\n3,5\n4,4\n";
  private static final String MODEL = "model: {loss: squared}\n";
  private static final String SHARED = "data: {file: rows.csv, target: y}\n";

  @Test
  void defaultsAreProxAndThePapersSchedules() {
    RunSettings usual = problem(PAIR + OBJECTIVE).settings();
    assertThat(usual.method()).isEqualTo(MethodSpec.DEFAULT);
    assertThat(usual.stop()).isEqualTo(StopRule.DEFAULT);
    assertThat(problem(PAIR + OBJECTIVE + "method: npd").settings().method())
        .isEqualTo(MethodSpec.npd(Schedule.PAPER, Schedule.PAPER, 0.1));
  }

  @Test
  void theOrganisersSettingsAreRead() {
    RunSettings settings =
        problem(
                PAIR
                    + OBJECTIVE
                    + """
        method: {name: pd, step: {scale: 2, power: 0.6}, epsilon: 0.25}
        stop: {tolerance: 1e-4, max-rounds: 1e4}
        trace: {vectors: no, every: 5}
        clock: {window: 1, patience: 1.5m, checkpoint-every: 250ms}
        """)
            .settings();
    assertThat(settings.method())
        .isEqualTo(MethodSpec.pd(new Schedule(2, 0.6), new Schedule(0.25, 0)));
    assertThat(settings.stop()).isEqualTo(new StopRule(1e-4, 10_000));
    assertThat(settings.traceVectors()).isFalse();
    assertThat(settings.traceEvery()).isEqualTo(5);
    assertThat(settings.window()).isEqualTo(1);
    assertThat(settings.patience()).hasSeconds(90);
    assertThat(settings.checkpointEvery()).hasMillis(250);
    assertThat(settings.reference()).isEmpty();
  }

  @Test
  void everyTermAndSetIsRead() {
    LocalProblemSpec read =
        local(
            problem(
                PAIR
                    + """
        agents:
          a:
            objective:
              - {kind: distance, center: [1, 2], weight: 3}
              - {kind: quadratic, matrix: [[2, 0], [0, 1]], coefficients: 4}
              - {kind: max-affine, rows: [[1, 2]], offsets: [5]}
              - {kind: ramped-generator, cost: [1, 2, 3], min: 4, max: 5, demand: [6, 7], ramp: 8}
              - {kind: remote, address: 'localhost:9'}
            set:
              - {kind: ball, center: 1, radius: 9}
              - {kind: l1-ball, radius: 8}
              - {kind: halfspace, normal: [1, 0], offset: 7}
              - {kind: affine, rows: [[1, -1]]}
              - {kind: simplex}
        """),
            "a");
    assertThat(read.dimension()).isEqualTo(2);
    assertThat(read.start()).isEqualTo(Coordinates.all(0));
    assertThat(read.terms())
        .map(Fixture::text)
        .containsExactly(
            "distance [1, 2] 3",
            "quadratic [[2, 0], [0, 1]] 4",
            "max-affine [[1, 2]] [5]",
            "ramped-generator [1, 2, 3] 4 5 [6, 7] 8",
            "remote localhost:9");
    assertThat(read.sets())
        .map(Fixture::text)
        .containsExactly(
            "ball 1 9", "l1-ball 8", "halfspace [1, 0] 7", "affine [[1, -1]] 0", "simplex 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      metod: pd                                | did you mean 'method'?
      stop: {max_rounds: 5}                    | did you mean 'max-rounds'?
      stop: {rounds: 5, tolerance: 0.1}        | cannot go with
      stop: {rounds: 2.5}                      | whole number
      stop: {tolerance: 0}                     | above 0
      stop: [1]                                | found a list
      method: {name: pd, floor: 1}             | 'floor' does not apply to pd, only to npd
      method: {step: {scale: 1}}               | 'step' does not apply to prox
      method: {name: pd, step: {scale: 0}}     | method.step.scale: expected a number above 0
      method: {metric: diagnal}                | did you mean 'diagonal'?
      clock: {patience: soon}                  | such as 500ms
      trace: {vectors: 2}                      | true or false
      version: 2                               | newer release
      model: {loss: squared, tau: 0.5}         | only to quantile
      model: {loss: quantile, tau: 1}          | below 1
      model: {loss: squared}                   | a model needs rows
      data: {file: rows.csv}                   | need a model
      reference: [1, 2]                        | the problem has dimension 1
      """)
  void aBadSettingIsNamedWithItsLine(String line, String cause) {
    refused(PAIR + OBJECTIVE + line, 3, cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      a: {set: {kind: box, lower: 2, upper: 1}}                     | empty
      a: {objective: {kind: quadratic, matrix: [[1, 0], [0, -1]]}}  | convex
      a: {objective: {kind: l1, weight: -1}}                        | convex
      a: {objective: {kind: quadratic, matrix: [[1, 0], [0]]}}      | row has length 1
      a: {objective: {kind: distance, centre: 1}}                   | did you mean 'center'?
      a: {objective: {center: 1}}                                   | 'kind' is missing
      a: {set: {kind: ball}}                                        | 'radius' is missing
      a: {set: {kind: ball, radius: -1}}                            | not negative
      a: {objective: {kind: linear, coefficients: .inf}}            | finite
      a: {objective: {kind: linear, coefficients: .nan}}            | expected a number
      a: {objective: {kind: remote, address: localhost}}            | HOST:PORT
      a: {objective: {kind: remote, address: 'localhost:0'}}        | nobody can dial
      a: {start: [1, 2, 3]}                                         | agents.b.start on line 3
      carol: {}                                                     | not in the graph
      coordinator: {}                                               | the coordinator's
      """)
  void aBadAgentIsNamedWithItsLine(String line, String cause) {
    String yaml =
        "graph: {kind: path, agents: [b, a]}\nagents:\n  b: {start: [0, 0], objective: {kind: l1}}\n  ";
    refused(yaml + line, 4, "agents." + line.substring(0, line.indexOf(':')), cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {edges: [[a, b], [c, d]]}              | not connected
      {edges: [[a, b, -1]]}                  | above 0
      {edges: [[a]]}                         | [a, b]
      {agents: [a, b], edges: [[a, c]]}      | not among
      {kind: ring, agents: [a, a]}           | twice
      {kind: ring, agents: 3, seed: 1}       | only to a random
      {kind: ring, edges: [[a, b]]}          | does not apply
      {file: absent.gml}                     | there is no file
      """)
  void aBadGraphIsNamedWithItsLine(String graph, String cause) {
    refused(OBJECTIVE + "graph: " + graph, 2, cause);
  }

  @Test
  void aFileOfAnotherKindIsToldApart() {
    refused("name: a\ncoordinator: localhost:7000\n", 1, "this is an agent file");
    refused(PAIR + "listen: localhost:7000\n", 1, "this is a coordinator file");
    refused(PAIR, 1, "nothing to solve");
    refused(() -> agent(PAIR + OBJECTIVE), 1, "this is a problem file");
    refused(() -> coordinator(PAIR + OBJECTIVE), 1, "this is a problem file");
  }

  @Test
  void aSharedFileIsSplitAndHashed() {
    Path rows = write("rows.csv", ROWS);
    ProblemFile problem = problem(PAIR + MODEL + SHARED);
    assertThat(problem.layout().names()).containsExactly("x", "intercept");
    assertThat(problem.hashes())
        .containsEntry(rows.toString(), Hashes.of(ROWS))
        .containsKey(problem.file().toString());
    // At w = b = 0 the second block's loss is (5² + 4²)/2.
    Party second = ProblemFile.readParty(problem.file(), "b");
    assertThat(second.problem(problem.layout(), 2).value(new double[2])).isEqualTo(20.5);
    assertThat(second.fingerprint())
        .isEqualTo(problem.parties().get("b").fingerprint())
        .isNotEqualTo(problem.parties().get("a").fingerprint());
  }

  @Test
  void ownFilesTakeTheCommonSettingsAndHaveToAgree() {
    write("rows.csv", ROWS);
    write("other.csv", "z,y\n1,2\n");
    String start = PAIR + MODEL + "data: {target: y}\nagents:\n  a: {data: rows.csv}\n";
    assertThat(problem(start).notes()).contains("agents without data: b");
    refused(start + "  b: {data: {file: other.csv}}", 3, "a", "b", "z");
    refused(PAIR + MODEL + SHARED + "agents: {a: {data: rows.csv}}", 4, "shared out already");
    refused(PAIR + SHARED + "model: {loss: squared, lower: [0, 0]}", 3, "1 feature");
  }

  @Test
  void onlyAPartyWithARemoteTermMayBlock() {
    String agents =
        "agents: {a: {objective: {kind: l1}}, b: {objective: {kind: remote, address: 'localhost:9'}}}";
    assertThat(problem(PAIR + agents).parties().values())
        .extracting(Party::mayBlock)
        .containsExactly(false, true);
  }

  @Test
  void theFingerprintFollowsTheMeaningAndTheData() {
    String usual =
        fingerprint("objective: [{kind: l1, weight: 1}, {kind: remote, address: 'localhost:1'}]");
    assertThat(
            fingerprint(
                "objective: [{weight: 1.0, kind: l1}, {kind: remote, address: 'localhost:2'}], start: 0"))
        .isEqualTo(usual);
    assertThat(
            List.of(
                usual,
                fingerprint("objective: {kind: l1}"),
                fingerprint("objective: {kind: l1, weight: 2}"),
                fingerprint("objective: {kind: l1}, start: 1"),
                fingerprint("objective: {kind: l1}, set: {kind: simplex}")))
        .doesNotHaveDuplicates();
    write("rows.csv", ROWS);
    String fitted = problem(PAIR + MODEL + SHARED).parties().get("a").fingerprint();
    assertThat(
            problem(PAIR + MODEL + SHARED + "stop: {rounds: 9} # more")
                .parties()
                .get("a")
                .fingerprint())
        .isEqualTo(fitted);
    assertThat(
            problem(PAIR + SHARED + "model: {loss: squared, l2: 1}")
                .parties()
                .get("a")
                .fingerprint())
        .isNotEqualTo(fitted);
    write("rows.csv", ROWS.replace("1,2", "1,9"));
    assertThat(problem(PAIR + MODEL + SHARED).parties().get("a").fingerprint())
        .isNotEqualTo(fitted);
  }

  @Test
  void theHandoverReadsBackAsTheSameRun() {
    write("net.txt", "007 no 0.1\n1e3 007 2\nnull no\n");
    ProblemFile problem =
        problem(
            """
        graph: {file: net.txt}
        method: {name: npd, step: {scale: 1e-3, power: 0.7}}
        trace: {vectors: off}
        dimension: 2
        agents:
          007: {objective: {kind: linear, coefficients: [-0.0, 1e300]}, set: {kind: box, lower: -.inf}, start: 0.1}
        """);
    PartyConfigs handover = PartyConfigs.of(problem);
    assertThat(coordinator(YamlWriter.write(handover.organiser())).settings())
        .usingRecursiveComparison()
        .isEqualTo(problem.settings());
    problem
        .parties()
        .forEach(
            (name, party) -> {
              Map<String, Object> own = handover.agent(name);
              own.putAll(Map.of("name", name, "coordinator", "[::1]:7000"));
              AgentSettings read = agent(YamlWriter.write(own)).settings();
              assertThat(read.name()).isEqualTo(name);
              assertThat(read.party().fingerprint()).isEqualTo(party.fingerprint());
              assertThat(handover.table(name)).isEmpty();
            });
  }

  private String fingerprint(String settings) {
    return problem(PAIR + "agents: {a: {" + settings + "}}").parties().get("a").fingerprint();
  }
}
