package io.saddlemesh.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.api.function.Cut;
import io.saddlemesh.api.method.AgentContext;
import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.api.method.Inbox;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.grpc.GrpcCoordinator;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.SimulatedLinks;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.transport.Endpoint;
import io.saddlemesh.transport.NetworkLoop;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A user's method through the Java API: what it is given, and how its faults are told. */
@Timeout(120)
class OwnMethodTest {
  private record State(double[] x, long round) {}

  private interface Update {
    State apply(AgentContext agent, State state, Inbox inbox);
  }

  /** Sends its x and the round in which it sends it. */
  private static class Own implements DecentralizedMethod<State> {
    private final Update update;

    Own(Update update) {
      this.update = update;
    }

    @Override
    public String name() {
      return "own";
    }

    @Override
    public Map<String, Object> parameters() {
      return Map.of("gain", 2, "damped", false, "rule", "plain");
    }

    @Override
    public State start(AgentContext agent, double[] x) {
      return new State(x, 1);
    }

    @Override
    public double[] x(State state) {
      return state.x();
    }

    @Override
    public double[][] message(State state) {
      return new double[][] {state.x(), {(double) state.round()}};
    }

    @Override
    public State update(AgentContext agent, State state, Inbox inbox) {
      return update.apply(agent, state, inbox);
    }
  }

  private static Agent near(String name, double center) {
    return Agent.of(name, 1)
        .plus((x, budget) -> Cut.exact(Math.pow(x[0] - center, 2) / 2, x[0] - center))
        .startingAt(center);
  }

  private static Network pair() {
    return Network.ring(List.of(near("a", 1), near("b", 5)));
  }

  private static Result solve(Update update, Map<String, ?> parameters) {
    return pair().using(Algorithm.of(new Own(update), parameters)).until(0, 5).solve();
  }

  /** Keeps x, but for agent b in round 3. */
  private static Result withFault(Update fault) {
    return solve(
        (agent, state, inbox) ->
            agent.round() == 3 && state.x()[0] == 5 ? fault.apply(agent, state, inbox) : state,
        Map.of());
  }

  @Test
  void embeddedAgentsRunItUnderARealCoordinator() {
    Own averaging = new Own((agent, state, inbox) -> new State(inbox.mix(0), 0));
    MethodSpec method = Algorithm.of(averaging, Map.of()).spec();
    RunSettings settings = RunSettings.of(Graphs.path(2), method, new StopRule(0, 5));
    try (NetworkLoop loop = new NetworkLoop()) {
      GrpcCoordinator coordinator =
          new GrpcCoordinator(RunSetup.unrecorded(settings), Endpoint.LOOPBACK, loop);
      Connection connection = Connection.to(coordinator.address().toString());
      CompletableFuture<Ending> first =
          CompletableFuture.supplyAsync(() -> near("agent-1", 1).join(connection, averaging));
      Ending second = near("agent-2", 5).join(connection, averaging);
      assertThat(second.status()).isEqualTo(Result.Status.COMPLETED);
      assertThat(second.x()).containsExactly(first.join().x()).containsExactly(3);
      coordinator.outcome().join();
    }
  }

  @Test
  void itGetsItsParametersItsStepAndTheLocalOperations() {
    Result result =
        solve(
            (agent, state, inbox) -> {
              assertThat(
                      List.of(
                          agent.number("gain"),
                          agent.flag("damped"),
                          agent.word("rule"),
                          agent.agents()))
                  .isEqualTo(List.of(2.0, true, "nesterov", 2));
              assertThat(agent.step()).isEqualTo(4.0 / (agent.round() + 1));
              return new State(agent.prox(inbox.mix(0), 1), 0);
            },
            Map.of(
                "damped",
                true,
                "rule",
                "nesterov",
                "epsilon",
                0,
                "step",
                Map.of("scale", 4, "power", 1)));
    assertThat(result.status()).as(result.explanation()).isEqualTo(Result.Status.COMPLETED);
    assertThat(result.x()[0]).isCloseTo(3, within(1e-5));
  }

  @Test
  void aFaultNamesTheMethodTheAgentAndTheRound() {
    Map<String, Update> faults =
        Map.of(
            "ArithmeticException: no (OwnMethodTest.java:",
                (agent, state, inbox) -> {
                  throw new ArithmeticException("no");
                },
            "update() returned null", (agent, state, inbox) -> null,
            "null in 'x'", (agent, state, inbox) -> new State(null, 0),
            "its x has length 2", (agent, state, inbox) -> new State(new double[2], 0),
            "declares no Double 'gian'",
                (agent, state, inbox) -> new State(new double[] {agent.number("gian")}, 0));
    faults.forEach(
        (cause, fault) -> {
          Result result = withFault(fault);
          assertThat(result.status()).isEqualTo(Result.Status.FAILED);
          assertThat(result.explanation()).contains("b: the method own failed in round 3", cause);
        });
  }

  @Test
  void aNaNOrAnOverflowEndsTheRunAlsoIfTheStateDoesNotKeepIt() {
    for (Update fault :
        List.<Update>of(
            (agent, state, inbox) -> new State(new double[] {Double.NaN}, 0),
            (agent, state, inbox) ->
                new State(
                    state.x(), agent.project(new double[] {Double.POSITIVE_INFINITY}).length))) {
      Result result = withFault(fault);
      assertThat(result.status()).isEqualTo(Result.Status.DIVERGED);
      assertThat(result.explanation()).startsWith("b met a NaN or an overflow in round 3 of own");
    }
  }

  @Test
  void overPoorLinksItGetsTheNewestMessageThatHasArrived() {
    SimulatedLinks links = new SimulatedLinks(0.7, 4, 3);
    Update check =
        (agent, state, inbox) -> {
          int receiver = state.x()[0] == 1 ? 0 : 1;
          List<Double> newest = List.of();
          for (int sent = 1; sent <= agent.round(); sent++) {
            int delay = links.delayOf(1 - receiver, receiver, sent);
            newest =
                delay != SimulatedLinks.LOST && sent + delay <= agent.round()
                    ? List.of((double) sent)
                    : newest;
          }
          assertThat(inbox.neighbours().stream().map(heard -> heard.vectors()[1][0]).toList())
              .isEqualTo(newest);
          return new State(state.x(), agent.round() + 1);
        };
    Result result =
        pair()
            .using(Algorithm.of(new Own(check), Map.of()))
            .withPoorLinks(0.7, 4, 3)
            .until(0, 200)
            .solve();
    assertThat(result.status()).as(result.explanation()).isEqualTo(Result.Status.COMPLETED);
  }

  @Test
  void aTextbookMethodTakesFunctionsWrittenInJava() {
    Result result =
        pair()
            .using(Algorithm.named("gradient-tracking", Map.of("step", 0.3)))
            .until(0, 200)
            .solve();
    assertThat(result.x()[0]).isCloseTo(3, within(1e-9));
  }

  @Test
  void messagesOfDifferentLengthsEndTheRun() {
    Own ragged =
        new Own((agent, state, inbox) -> state) {
          @Override
          public double[][] message(State state) {
            return new double[][] {new double[(int) state.x()[0]]};
          }
        };
    Result result = pair().using(Algorithm.of(ragged, Map.of())).until(0, 5).solve();
    assertThat(result.explanation())
        .contains("the method own failed in round 1", "the same lengths");
  }

  private static class Counting implements DecentralizedMethod<Counting.Listed> {
    record Listed(double[] x, List<Double> history) {}

    @Override
    public String name() {
      return "counting";
    }

    @Override
    public Listed start(AgentContext agent, double[] x) {
      return new Listed(x, List.of());
    }

    @Override
    public double[] x(Listed state) {
      return state.x();
    }

    @Override
    public double[][] message(Listed state) {
      return new double[][] {state.x()};
    }

    @Override
    public Listed update(AgentContext agent, Listed state, Inbox inbox) {
      return state;
    }
  }

  @Test
  void stateThatNoCheckpointCouldHoldIsRefused() {
    assertThat(
            pair().using(Algorithm.of(new Counting(), Map.of())).until(0, 1).solve().explanation())
        .contains("the method counting", "the List 'history'");
    Counting withField =
        new Counting() {
          private int calls;

          @Override
          public Listed update(AgentContext agent, Listed state, Inbox inbox) {
            return new Listed(new double[] {++calls}, List.of());
          }
        };
    refused(() -> Algorithm.of(withField, Map.of()), "field 'calls' is not final");
    Own withArray =
        new Own((agent, state, inbox) -> state) {
          private final double[] momentum = {0};

          @Override
          public State update(AgentContext agent, State state, Inbox inbox) {
            momentum[0]++;
            return state;
          }
        };
    assertThat(pair().using(Algorithm.of(withArray, Map.of())).until(0, 3).solve().explanation())
        .contains("the array in its field 'momentum'");
  }

  @Test
  void settingsThatDoNotFitAreRefused() {
    Own own = new Own((agent, state, inbox) -> state);
    refused(() -> Algorithm.of(own, Map.of("gian", 1)), "did you mean 'gain'?");
    refused(() -> Algorithm.of(own, Map.of("gain", "high")), "takes a number for 'gain'");
    refused(
        () -> Algorithm.named("pg-extra", Map.of("step", -1)), "step: expected a number above 0");
    refused(() -> Algorithm.named("pgextra", Map.of()), "did you mean 'pg-extra'?");
    refused(() -> pair().using(Algorithm.of(own, Map.of())).solve(), "until(0, N)");
    refused(() -> pair().withPoorLinks(0.1, 0, 1).until(0, 9).solve(), "certificate of prox");
    refused(() -> pair().withPoorLinks(1, 0, 1), "below 1");
    Network boxed = Network.of(List.of(near("a", 1).within(new double[] {0}, new double[] {1})));
    refused(
        () -> boxed.using(Algorithm.named("gradient-tracking", Map.of())).until(0, 9).solve(),
        "a's set box");
  }

  private static void refused(Runnable call, String words) {
    assertThatThrownBy(call::run)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(words);
  }
}
