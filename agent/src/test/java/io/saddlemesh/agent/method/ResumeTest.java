package io.saddlemesh.agent.method;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.config.Coordinates;
import io.saddlemesh.optim.composite.LocalProblems;
import io.saddlemesh.optim.composite.Specs;
import io.saddlemesh.optim.model.RandomRows;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.plan.SimulatedLinks;
import io.saddlemesh.protocol.result.Verdict;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A run that is rebuilt from its checkpoints after every round has the bits of an unbroken one. */
class ResumeTest {
  /** Returns the verdict; null if the rounds ran out. */
  static Verdict assertResumes(MethodSpec spec, double tolerance, IntFunction<LocalProblem> maker) {
    return assertResumes(spec, tolerance, SimulatedLinks.NONE, maker);
  }

  static Verdict assertResumes(
      MethodSpec spec, double tolerance, SimulatedLinks links, IntFunction<LocalProblem> maker) {
    Mesh unbroken = new Mesh(spec, tolerance, Privacy.PLAIN, links, 3, maker);
    Mesh broken = new Mesh(spec, tolerance, Privacy.PLAIN, links, 3, maker);
    while (unbroken.rounds < 300 && unbroken.methods[0].verdict() == null) {
      broken.restart();
      broken.round();
      unbroken.round();
      for (int i = 0; i < 3; i++) {
        assertThat(broken.methods[i].statistics()).isEqualTo(unbroken.methods[i].statistics());
        assertThat(broken.state(i)).as("round %d", broken.rounds).isEqualTo(unbroken.state(i));
        broken.methods[i].evaluate(broken.methods[0].x());
      }
    }
    broken.restart();
    Verdict verdict = broken.run(broken.rounds);
    assertThat(verdict)
        .usingRecursiveComparison()
        .withEqualsForType(Double::equals, Double.class)
        .isEqualTo(unbroken.run(unbroken.rounds));
    return verdict;
  }

  @ParameterizedTest
  @MethodSource(RandomRows.LOSSES)
  void models(String loss) {
    RandomRows sample = RandomRows.of(loss, 24, 3, 1);
    ModelSpec spec = RandomRows.spec(loss, 0.5, 0.1, 0.6, true);
    for (MetricKind kind : MetricKind.values()) {
      assertResumes(Mesh.prox(kind), 1e-9, i -> sample.share(spec, i, 3));
    }
    assertResumes(Mesh.PROX, 0, i -> sample.share(spec, i, 3));
  }

  @Test
  void termsAndSetsUnderEveryMethod() {
    for (MethodSpec spec :
        List.of(
            Mesh.PROX,
            MethodSpec.pd(Schedule.PAPER, Schedule.PAPER),
            MethodSpec.npd(Schedule.PAPER, Schedule.PAPER, 1))) {
      for (double apart : new double[] {0.9, 1.001}) {
        assertResumes(
            spec,
            1e-9,
            i ->
                LocalProblems.of(
                    2,
                    List.of(
                        Specs.term("distance", Coordinates.of(i, 5 - i), 1), Specs.term("l1", 0.3)),
                    List.of(Specs.set("ball", Coordinates.of(apart * i, 0), 1)),
                    null));
      }
    }
  }

  /** These include rays, certificates of infeasibility and the second solve that they may need. */
  @Test
  void everyKindOfVerdict() {
    for (int seed = 0, found = 0; found < 12; seed++) {
      KnownProblem known = new KnownProblem(seed);
      if (known.agents == 3) {
        assertResumes(
            Mesh.prox(found++ % 3 == 0 ? MetricKind.DIAGONAL : MetricKind.FULL),
            1e-7,
            known::problem);
      }
    }
  }

  @Test
  void theSearchForASeparatingDirection() {
    RandomRows sample = RandomRows.of("logistic", 45, 3, 5);
    for (int r = 0; r < 45; r++) {
      sample.rows()[r][1] =
          sample.rows()[r][0] + (r % 4 == 0 && sample.targets()[r] > 0 ? 1 + r : 0);
    }
    assertResumes(
        Mesh.prox(MetricKind.DIAGONAL),
        1e-7,
        i -> sample.share(RandomRows.spec("logistic", 0, 0), i, 3));
  }
}
