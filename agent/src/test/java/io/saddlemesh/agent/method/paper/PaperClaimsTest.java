package io.saddlemesh.agent.method.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.api.function.Cut;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Spec;
import io.saddlemesh.optim.composite.LocalProblems;
import io.saddlemesh.optim.composite.Specs;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.term.Term;
import io.saddlemesh.optim.term.Terms;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.result.Evaluation;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class PaperClaimsTest {
  private static final MethodSpec PD = MethodSpec.pd(Schedule.PAPER, Schedule.PAPER);
  private static final MethodSpec NPD = MethodSpec.npd(new Schedule(20, 0.6), Schedule.PAPER, 0.1);

  @Test
  void equation4OnAWeightedEdgeInTwoDimensions() {
    double[][] starts = {{1, 0}, {0, 2}};
    List<Spec<Term>> linear = List.of(Specs.term("linear", Coordinates.of(1, -1)));
    MethodSpec spec = MethodSpec.pd(new Schedule(0.5, 0), Schedule.PAPER);
    PaperNetwork network =
        new PaperNetwork(
            new double[][] {{0, 3}, {3, 0}},
            1,
            spec,
            i -> LocalProblems.of(2, linear, List.of(), null),
            i -> starts[i]);
    PaperMethod first = network.run(1).agents.get(0);
    assertThat(first.x()).containsExactly(-1, 3.5);
    assertThat(first.v()).containsExactly(1.5, -3);
    network.run(1);
    assertThat(first.multiplier()).containsExactly(9, -18);
    assertThat(first.x()).containsExactly(-3, 7);
  }

  /** Σ|x_i| − 0.7·x_i is least at 0, where v* = 0, but its ε-subgradients vanish at ε/0.3. */
  @Test
  void theorem42BoundsTheSuboptimalityByNEpsilon() {
    int n = 4;
    double epsilon = 0.2;
    List<Spec<Term>> terms =
        List.of(Specs.term("l1", 1), Specs.term("linear", Coordinates.all(-0.7)));
    MethodSpec spec = MethodSpec.pd(new Schedule(0.5, 0.6), new Schedule(epsilon, 0));
    double[] x =
        new PaperNetwork(
                PaperNetwork.path(n),
                n - 1,
                spec,
                i -> LocalProblems.of(1, terms, List.of(), null),
                i -> new double[] {1 + i})
            .run(50_000)
            .estimates();
    double delta = 0;
    for (int i = 0; i < n; i++) {
      delta += Math.abs(x[i]) - 0.7 * x[i] + (i > 0 ? Math.pow(x[i] - x[i - 1], 2) : 0);
    }
    // The bound is attained here, so ε does not simply wash out.
    assertThat(delta).isCloseTo(n * epsilon, within(1e-4));
  }

  @Test
  void theorem44ReachesAnOptimalConsensusWithASummableError() {
    PaperNetwork network = PaperNetwork.example(PD);
    // Both α and the budget are e = 3/(k+1). The term 0.1·|x| spends 0.1·e unless |x| ≤ e/2.
    double[] expected = new double[10];
    for (int k = 1; k <= 20_000; k++) {
      double e = 3.0 / (k + 1);
      double[] x = network.estimates();
      for (int i = 0; i < 10; i++) {
        expected[i] += e * 0.1 * (Math.abs(x[i]) > e / 2 ? e : Math.abs(x[i]) - x[i]);
      }
      network.run(1);
    }
    assertThat(network.estimates()).containsExactly(Vectors.filled(10, 5), within(1e-3));
    double series = 0.9 * (Math.PI * Math.PI / 6 - 1);
    for (int i = 0; i < 10; i++) {
      Evaluation evaluation = network.agents.get(i).evaluate(new double[] {5});
      assertThat(evaluation.stepEpsilon())
          .isCloseTo(expected[i], within(1e-12))
          .isBetween(series / 2, series);
      assertThat(evaluation.overruns()).isZero();
    }
  }

  /** The slopes of (x − c)⁴ are unbounded, and there is no set to hold x back. */
  @Test
  void corollary46NeedsNoBoundOnTheSubgradients() {
    IntFunction<LocalProblem> quartics =
        i ->
            LocalProblems.of(
                1,
                List.of(
                    Terms.custom(
                        (x, budget) ->
                            Cut.exact(Math.pow(x[0] - i, 4), 4 * Math.pow(x[0] - i, 3)))),
                List.of(),
                null);
    Schedule step = new Schedule(3, 0.55);
    MethodSpec npd = MethodSpec.npd(step, Schedule.PAPER, 1);
    PaperNetwork calm =
        new PaperNetwork(PaperNetwork.path(3), 2, npd, quartics, i -> new double[] {10});
    assertThat(calm.run(20_000).estimates()).containsExactly(Vectors.filled(3, 1), within(1e-3));
    PaperNetwork wild =
        new PaperNetwork(
            PaperNetwork.path(3),
            2,
            MethodSpec.pd(step, Schedule.PAPER),
            quartics,
            i -> new double[] {10});
    assertThat(Math.abs(wild.run(3).estimates()[0])).isGreaterThan(1e30);
  }

  @Test
  void corollary46SolvesThePapersExampleButNotSoonWithThePrintedStep() {
    assertThat(PaperNetwork.example(NPD).run(10_000).estimates())
        .containsExactly(Vectors.filled(10, 5), within(1e-4));
    double[] printed =
        PaperNetwork.example(MethodSpec.npd(Schedule.PAPER, Schedule.PAPER, 0.1))
            .run(10_000)
            .estimates();
    assertThat(Vectors.distance(printed, Vectors.filled(10, 5))).isGreaterThan(1);
  }

  /** Only the first agent has a slope, so the last hears of it after D − 1 = 5 exchanges of δ. */
  @Test
  void maxConsensusIsExactAfterDMinusOneExchangesAndNotBefore() {
    IntFunction<LocalProblem> problems =
        i ->
            LocalProblems.of(
                1,
                List.of(Specs.term("linear", Coordinates.all(i == 0 ? 50 : 1))),
                List.of(),
                null);
    MethodSpec spec = MethodSpec.npd(new Schedule(1, 0), Schedule.PAPER, 0.1);
    PaperNetwork exact =
        new PaperNetwork(PaperNetwork.path(6), 5, spec, problems, i -> new double[1]).run(1);
    assertThat(exact.agents.get(0).phases()).isEqualTo(6);
    assertThat(exact.agents).allMatch(agent -> agent.statistics().step() == 1.0 / 50);
    PaperNetwork early =
        new PaperNetwork(PaperNetwork.path(6), 4, spec, problems, i -> new double[1]).run(1);
    assertThat(early.agents.get(4).statistics().step()).isEqualTo(1.0 / 50);
    assertThat(early.agents.get(5).statistics().step()).isEqualTo(1);
  }

  @Test
  void anOverflowIsNotHiddenByTheProjection() {
    List<Spec<Term>> steep = List.of(Specs.term("linear", Coordinates.all(1.7e308)));
    List<Spec<Region>> box = List.of(Specs.set("box", Coordinates.all(0), Coordinates.all(1)));
    PaperNetwork network =
        new PaperNetwork(
            new double[1][1],
            0,
            PD,
            i -> LocalProblems.of(1, steep, box, null),
            i -> new double[1]);
    assertThat(network.run(1).agents.get(0).isFinite()).isFalse();
  }

  @Test
  void anOracleThatExceedsItsBudgetIsCounted() {
    List<Spec<Term>> sloppy =
        List.of(Terms.custom((x, budget) -> new Cut(0, new double[1], 0.55, 2)));
    PaperMethod agent =
        new PaperNetwork(
                new double[1][1],
                0,
                PD,
                i -> LocalProblems.of(1, sloppy, List.of(), null),
                i -> new double[1])
            .run(10)
            .agents
            .get(0);
    assertThat(agent.evaluate(agent.x()).overruns()).isEqualTo(6);
    assertThat(agent.statistics().epsilon()).isEqualTo(0.55);
    assertThat(agent.statistics().work()).isEqualTo(20);
  }

  @Test
  void aMarginalUnitWithALinearCostGetsItsPowerFromTheMultiplier() {
    double[] costs = {1, 2, 3};
    IntFunction<LocalProblem> units =
        i ->
            LocalProblems.of(
                1,
                List.of(Specs.generator(0, costs[i], 0, 0, 1, Coordinates.all(i == 0 ? 1.3 : 0))),
                List.of(),
                null);
    PaperNetwork network =
        new PaperNetwork(
                PaperNetwork.path(3),
                2,
                MethodSpec.pd(new Schedule(1, 0.6), Schedule.PAPER),
                units,
                i -> new double[1])
            .run(50_000);
    double[] power =
        network.agents.stream()
            .mapToDouble(agent -> agent.evaluate(agent.x()).outputs().get("power")[0])
            .toArray();
    assertThat(power).containsExactly(new double[] {1, 0.3, 0}, within(1e-3));
  }

  @Test
  void aRestoredRunGoesOnWithTheSameBits() {
    PaperNetwork first = PaperNetwork.example(NPD).run(7);
    PaperNetwork second = PaperNetwork.example(NPD);
    for (int i = 0; i < 10; i++) {
      StateWriter out = new StateWriter();
      first.agents.get(i).save(out);
      second.agents.get(i).restore(new StateReader(out.toBytes()));
    }
    assertThat(second.agents.get(3).statistics()).isEqualTo(first.agents.get(3).statistics());
    assertThat(second.run(20).estimates()).containsExactly(first.run(20).estimates());
  }

  @Test
  void aRoundAllocatesNothing() {
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    PaperNetwork network = PaperNetwork.example(NPD).run(10);
    assertThat(threads.getCurrentThreadAllocatedBytes())
        .as("the JVM counts allocations")
        .isPositive();
    long before = threads.getCurrentThreadAllocatedBytes();
    network.run(10_000);
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(10_000);
  }
}
