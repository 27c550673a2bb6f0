package io.saddlemesh.agent.method;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * No verdict is false, in any units and under any metric. {@code -Dseeds=5000} runs more seeds, and
 * {@code -Dfirst} chooses where they start.
 */
class VerdictPropertiesTest {
  private static final int FIRST = Integer.getInteger("first", 0);
  private static final int SEEDS = Integer.getInteger("seeds", 120);
  private static final int ROUNDS = Integer.getInteger("rounds", 1500);

  @ParameterizedTest
  @EnumSource
  void noVerdictIsFalse(MetricKind metric) {
    List<String> wrong = new ArrayList<>();
    List<Integer> open = new ArrayList<>();
    for (int seed = FIRST; seed < FIRST + SEEDS; seed++) {
      KnownProblem known = new KnownProblem(seed);
      Mesh mesh = new Mesh(Mesh.prox(metric), Mesh.TOLERANCE, known.agents, known::problem);
      Verdict verdict = mesh.run(ROUNDS);
      String fault = verdict == null ? "" : fault(known, mesh, verdict);
      if (verdict == null) {
        open.add(seed);
      } else if (!fault.isEmpty()) {
        wrong.add("seed " + seed + " (" + known + "): " + fault);
      }
    }
    System.out.printf(
        "%s: %d of %d answered, %d false%n", metric, SEEDS - open.size(), SEEDS, wrong.size());
    assertThat(wrong).isEmpty();
    assertThat(open)
        .as("seeds without a verdict")
        .hasSizeLessThanOrEqualTo(metric == MetricKind.FULL ? SEEDS / 100 : SEEDS / 3);
  }

  /** A second check with thresholds would vouch for six digits here, of which three are right. */
  @Test
  void aPointOnAConeIsCheckedOnce() {
    KnownProblem known = new KnownProblem(4317);
    Mesh mesh = new Mesh(Mesh.prox(MetricKind.FULL), Mesh.TOLERANCE, known.agents, known::problem);
    Verdict verdict = mesh.run(ROUNDS);
    assertThat(verdict == null ? "" : fault(known, mesh, verdict)).isEmpty();
  }

  /** The iterates run off along a ray, until the rounding of x hides that the rows conflict. */
  @Test
  void anInfeasibleProblemWithARayIsNotCalledUnbounded() {
    KnownProblem known = new KnownProblem(2303);
    Mesh mesh = new Mesh(Mesh.prox(MetricKind.FULL), Mesh.TOLERANCE, known.agents, known::problem);
    assertThat(mesh.run(ROUNDS).status()).isEqualTo(Status.INFEASIBLE);
  }

  /** A cone's scaling is not finite here, and its rows do not hold every variable. */
  @Test
  void aBreakdownInAConeDoesNotEndTheRun() {
    KnownProblem known = new KnownProblem(318);
    Mesh mesh = new Mesh(Mesh.prox(MetricKind.FULL), Mesh.TOLERANCE, known.agents, known::problem);
    assertThat(fault(known, mesh, mesh.run(ROUNDS))).isEmpty();
  }

  static String fault(KnownProblem known, Mesh mesh, Verdict verdict) {
    if (verdict.status() != known.status) {
      return "called " + verdict.status();
    }
    if (verdict.status() != Status.CONVERGED) {
      return "";
    }
    double[] x = verdict.x();
    boolean precise = verdict.digits() >= 6;
    double size = known.objectiveUnit();
    double rounding = 0;
    for (LocalProblem problem : mesh.problems) {
      size += Math.abs(problem.value(known.optimum()));
      // Far along a face of optima, F is a sum of large terms, and its last place is no gap.
      double[] slope = new double[x.length];
      problem.subgradient(x, 0, slope);
      rounding += Math.ulp(1.0) * Vectors.absDot(slope, x);
    }
    double gap = (Math.abs(mesh.value(x) - mesh.value(known.optimum())) - rounding) / size;
    if (!(gap <= 1e-6 && known.violation(x) <= (precise ? 1e-10 : 1e-6))) {
      return "gap " + gap + ", violation " + known.violation(x);
    }
    if (!precise) {
      return "";
    }
    for (Method method : mesh.methods) {
      if (!(method.evaluate(x).violation() <= 1e-10 * Vectors.norm(x))) {
        return "reported violation " + method.evaluate(x).violation() / Vectors.norm(x);
      }
    }
    return known.unique && !(known.error(x) <= 1e-6) ? "x is off by " + known.error(x) : "";
  }
}
