package io.saddlemesh.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Spec;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.optim.composite.Specs;
import io.saddlemesh.optim.term.Term;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.runtime.LocalAgent;
import io.saddlemesh.runtime.MemoryRun;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/**
 * Measures the inner iterations that a decaying ε saves on the ramped dispatch example, against
 * near-exact solves. Each run counts its work until the objective is within the same gap.
 */
class InnerWorkTest {
  /** Minus the least cost, from the primal quadratic programme. */
  private static final double OPTIMUM = -97057.617258;

  private static final double[] DEMAND = {
    560, 600, 700, 820, 930, 980, 950, 880, 900, 1000, 920, 800
  };

  private record Cost(long rounds, long work) {}

  private static LocalAgent unit(int number, Spec<Term> generator, double ramp) {
    List<Spec<Term>> terms = List.of(Specs.ramped(generator, ramp));
    return LocalAgent.unrecorded(
        "agent-" + number, new JavaParty(terms, List.of(), new double[DEMAND.length], ""));
  }

  private static RunResult run(MethodSpec method, long rounds) {
    List<LocalAgent> units =
        List.of(
            unit(1, Specs.generator(0.001562, 7.92, 561, 150, 600, Coordinates.of(DEMAND)), 30),
            unit(2, Specs.generator(0.00194, 7.85, 310, 100, 400, Coordinates.all(0)), 50),
            unit(3, Specs.generator(0.00482, 7.97, 78, 50, 200, Coordinates.all(0)), 60));
    RunSettings settings =
        RunSettings.of(Graphs.ring(3), method, StopRule.exactly(rounds))
            .with(RunSettings.TRACE_VECTORS, false)
            .with(RunSettings.TRACE_EVERY, rounds)
            .with(RunSettings.CHECKPOINT_EVERY, Duration.ZERO);
    return new MemoryRun(RunSetup.unrecorded(settings), units).outcome().join().result();
  }

  /** Tries a quarter more rounds each time. Runs are deterministic, so each extends the last. */
  private static Cost costOf(MethodSpec method, double gap) {
    for (long rounds = 16; rounds < 100_000; rounds += rounds / 4) {
      RunResult.Answer answer = run(method, rounds).answer();
      if (Math.abs(answer.objective() / OPTIMUM - 1) <= gap) {
        return new Cost(
            rounds, answer.last().stream().mapToLong(sample -> sample.figures().work()).sum());
      }
    }
    throw new AssertionError(method + " did not reach a gap of " + gap);
  }

  private static void compare(
      MethodSpec decaying, Function<Schedule, MethodSpec> withBudget, double gap) {
    Cost cheap = costOf(decaying, gap);
    for (double fixed : new double[] {1e-4, 1e-9}) {
      Cost dear = costOf(withBudget.apply(new Schedule(fixed, 0)), gap);
      double saving = (double) dear.work() / cheap.work();
      System.out.printf(
          Locale.ROOT,
          "%s to %.0e: decaying %s, fixed at %.0e %s, saving %.1f%n",
          decaying.name(),
          gap,
          cheap,
          fixed,
          dear,
          saving);
      assertThat(saving).isGreaterThan(3);
    }
  }

  @Test
  void aDecayingEpsilonSavesInnerWorkUnderProx() {
    compare(MethodSpec.DEFAULT, budget -> MethodSpec.prox(null, budget), 1e-6);
  }

  @Test
  void aDecayingEpsilonSavesInnerWorkUnderPd() {
    Schedule step = new Schedule(0.01, 0.1);
    compare(MethodSpec.pd(step, new Schedule(100, 1)), budget -> MethodSpec.pd(step, budget), 1e-3);
  }
}
