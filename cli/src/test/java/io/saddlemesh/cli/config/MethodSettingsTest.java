package io.saddlemesh.cli.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.agent.method.factory.Methods;
import io.saddlemesh.agent.method.textbook.Subgradient;
import io.saddlemesh.api.method.AgentContext;
import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.api.method.Inbox;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.coordinator.settings.SettingsHash;
import io.saddlemesh.protocol.plan.MethodSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the files say of methods and simulated links. */
class MethodSettingsTest extends Fixture {
  private static final String ROUNDS = "stop: {rounds: 5}\n";
  private static final String TRACKING = PAIR + "method: gradient-tracking\n" + ROUNDS;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          method: prox | stop: {rounds: 5}      | links: {loss: 0.1}   | certificate of prox
          method: pd   | stop: {max-rounds: 5}  | links: {delay: 1}    | stop rule's certificate
          method: pd   | stop: {rounds: 5}      | links: {loss: 1}     | a probability below 1
          method: pd   | stop: {rounds: 5}      | links: {delay: 0.5}  | a whole number
          method: pd   | stop: {rounds: 5}      | links: {los: 0.5}    | did you mean 'loss'
          reference: 0 | stop: {max-rounds: 5}  | method: subgradient  | needs 'stop: {rounds: N}'
          reference: 0 | stop: {rounds: 5}      | method: subgradiant  | did you mean 'subgradient'
          reference: 0 | stop: {rounds: 5}      | method: {name: mine} | --method-jar
          """)
  void whatCannotRunIsRefusedAtItsLine(String first, String stop, String last, String words) {
    refused(PAIR + OBJECTIVE + String.join("\n", first, stop, last), 5, words);
  }

  @Test
  void maskedRunsAndProgrammesHaveNeither() {
    String masked = "graph: {kind: path, agents: 3}\nprivacy: masked\n";
    refused(() -> coordinator(masked + "links: {loss: 0.1}"), 3, "masks cancel only if");
    refused(() -> coordinator(masked + ROUNDS + "method: mine"), 2, "the method mine sends");
    write("a.lp", "minimize\n x\nsubject to\n c: x >= 1\nend\n");
    String program =
        PAIR
            + "agents: {a: {program: {file: a.lp, shared: [x]}}, b: {program: {file: a.lp, shared: [x]}}}\n";
    refused(program + "links: {delay: 1}", 3, "a programme cannot have 'links'");
    refused(program + "method: pg-extra", 3, "pg-extra is a first-order method");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          objective: {kind: distance, center: 1}                       | b's term distance is not smooth
          objective: {kind: generator, cost: [0, 1, 0], max: 2}        | b's term generator is not smooth
          objective: {kind: ramped-generator, cost: [0, 1, 0], max: 2, ramp: 1} | b's term ramped-generator
          set: {kind: ball, radius: 1}                                 | b's set ball
          """)
  void gradientTrackingNamesTheAgentsUnfitPiece(String piece, String words) {
    refused(
        TRACKING
            + "agents: {a: {objective: {kind: squared-distance, center: 1}}, b: {"
            + piece
            + "}}",
        2,
        words);
  }

  @Test
  void andThatOfAModel() {
    write("rows.csv", "a,y\n1,2\n2,3\n3,5\n4,4\n");
    String rows = TRACKING + "data: {file: rows.csv, target: y}\nmodel: ";
    refused(rows + "{loss: absolute}", 2, "a's loss absolute is not smooth");
    refused(rows + "{loss: squared, l1: 1}", 2, "a's l1 penalty");
    refused(rows + "{loss: squared, lower: 0}", 2, "a's model has bounds");
    assertThat(problem(rows + "{loss: huber, l2: 1}").parties()).hasSize(2);
  }

  @Test
  void aCoordinatorTakesAMethodThatItHasNoCodeFor() {
    CoordinatorFile file = coordinator(PAIR + ROUNDS + "method: {name: mine, gain: 0.50, rule: a}");
    assertThat(file.notes()).singleElement().asString().contains("'mine' is not built in");
    String hash = SettingsHash.of(file.settings());
    assertThat(
            SettingsHash.of(
                coordinator(PAIR + ROUNDS + "method: {rule: a, gain: .5, name: mine}").settings()))
        .isEqualTo(hash);
    for (String other :
        List.of(
            "method: {name: mine, gain: 0.6, rule: a}",
            "method: {name: mine, gain: 0.5, rule: a}\nlinks: {delay: 1}")) {
      assertThat(SettingsHash.of(coordinator(PAIR + ROUNDS + other).settings())).isNotEqualTo(hash);
    }
    refused(() -> coordinator(PAIR + "method: porx"), 2, "did you mean 'prox'?");
    refused(() -> coordinator(PAIR + ROUNDS + "method: {name: mine, metric: full}"), 3, "reserved");
    refused(
        () -> coordinator(PAIR + ROUNDS + "method: {name: mine, gain: [1]}"),
        3,
        "a number, true, false or a word");
  }

  @Test
  void noTheoremIsCitedOverPoorLinks() {
    RunSettings settings = coordinator(PAIR + ROUNDS + "method: pd\nlinks: {loss: 0.3}").settings();
    assertThat(ScheduleAdvice.of(settings).orElseThrow())
        .contains("experiment")
        .doesNotContain("Theorem 4");
    assertThat(settings.leastProtocol()).isEqualTo(2);
  }

  @Test
  void anAgentAcceptsOnlyMethodsThatItHas() {
    String agent = "name: a\ncoordinator: localhost:9\naccept: {methods: %s}";
    assertThat(agent(agent.formatted("[prox, pd]")).settings().accepts().methods())
        .containsExactly("pd", "prox");
    refused(() -> agent(agent.formatted("[pd, mine]")), 3, "'mine' is not built in");
  }

  /** A method that a researcher could have written before its name was built in. */
  private record Namesake(String name) implements DecentralizedMethod<Namesake.State> {
    record State(double[] x) {}

    @Override
    public Map<String, Object> parameters() {
      return Map.of("gain", 1.0);
    }

    @Override
    public State start(AgentContext agent, double[] x) {
      return new State(x);
    }

    @Override
    public double[] x(State state) {
      return state.x();
    }

    @Override
    public double[][] message(State state) {
      return new double[][] {state.x()};
    }

    @Override
    public State update(AgentContext agent, State state, Inbox inbox) {
      return state;
    }
  }

  @Test
  void aJarsMethodTakesThePlaceOfALaterBuiltInOneOfItsName() {
    Namesake own = new Namesake("push-pull");
    Methods methods = Methods.BUILT_IN.plus(own, "1");
    MethodSpec method =
        coordinator(PAIR + ROUNDS + "method: {name: push-pull, gain: 2}").settings().method();

    assertThat(methods.code("push-pull").orElseThrow().method()).isSameAs(own);
    assertThat(methods.obstacle(method)).isEmpty();
    assertThat(Methods.BUILT_IN.obstacle(method).orElseThrow()).contains("gain");
    assertThatThrownBy(() -> methods.plus(own, "2")).hasMessageContaining("name is taken");
  }

  @Test
  void aJarWithoutAUsableMethodIsNamed() throws IOException {
    Map<String, String> causes =
        Map.of(
            "",
            "no method is listed",
            "Absent",
            "Absent not found",
            Text.class.getName(),
            "not a subtype",
            Subgradient.class.getName(),
            "name is taken");
    for (Map.Entry<String, String> cause : causes.entrySet()) {
      Path jar = Files.createTempFile(folder, "method", ".jar");
      try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
        out.putNextEntry(new ZipEntry("META-INF/services/" + DecentralizedMethod.class.getName()));
        out.write(cause.getKey().getBytes(UTF_8));
      }
      assertThatThrownBy(() -> MethodJars.load(List.of(jar)))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll(jar.toString(), cause.getValue());
    }
  }
}
