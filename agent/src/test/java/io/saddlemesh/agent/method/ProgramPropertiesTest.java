package io.saddlemesh.agent.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.optim.program.QuadraticProgram;
import io.saddlemesh.protocol.layout.Sharing;
import io.saddlemesh.protocol.result.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No verdict on a programme is false. {@code -Dseeds=5000} runs more seeds. */
class ProgramPropertiesTest {
  private static final int SEEDS = Integer.getInteger("seeds", 100);
  private static final int ROUNDS = 10_000;

  @Test
  void noVerdictIsFalse() {
    List<Integer> stalled = new ArrayList<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      KnownProgram known = new KnownProgram(seed);
      Mesh mesh = new Mesh(known.sharing, known.parts);
      Status status = mesh.status(ROUNDS);
      if (status == Status.STALLED) {
        stalled.add(seed);
        continue;
      }
      assertThat(status).as("seed %d", seed).isEqualTo(known.status);
      if (status == Status.CONVERGED) {
        assertOptimal(known, mesh, "seed " + seed);
      }
    }
    System.out.printf("%d of %d answered; stalled: %s%n", SEEDS - stalled.size(), SEEDS, stalled);
    assertThat(stalled).hasSizeLessThanOrEqualTo(SEEDS / 100);
  }

  /**
   * Checks the objective, the rows, and that each reduced cost is 0 or pushes against a near bound.
   */
  private static void assertOptimal(KnownProgram known, Mesh mesh, String seed) {
    Map<String, List<Double>> above = new HashMap<>();
    Map<String, List<Double>> below = new HashMap<>();
    Map<String, List<Double>> reducedCosts = new HashMap<>();
    Map<String, Double> roomBelow = new HashMap<>();
    Map<String, Double> roomAbove = new HashMap<>();
    double objective = 0;
    for (int party = 0; party < known.parts.size(); party++) {
      ProgramSolution.Optimal solution = (ProgramSolution.Optimal) mesh.methods[party].solution();
      QuadraticProgram program = known.parts.get(party).program();
      List<String> names =
          program.variables().stream().map(QuadraticProgram.Variable::name).toList();
      objective += solution.objective();
      for (QuadraticProgram.Variable variable : program.variables()) {
        double x = solution.variables().get(variable.name());
        assertThat(x)
            .as(seed)
            .isBetween(
                variable.lower() - 1e-10 * Math.abs(x), variable.upper() + 1e-10 * Math.abs(x));
        add(reducedCosts, variable.name(), variable.cost());
        roomBelow.merge(variable.name(), x - variable.lower(), Math::min);
        roomAbove.merge(variable.name(), variable.upper() - x, Math::min);
      }
      for (QuadraticProgram.Product square : program.products()) {
        String name = names.get(square.first());
        add(reducedCosts, name, 2 * square.coefficient() * solution.variables().get(name));
      }
      for (QuadraticProgram.Row row : program.rows()) {
        add(above, row.name(), -row.upper());
        add(below, row.name(), row.lower());
        for (int k = 0; k < row.columns().length; k++) {
          String name = names.get(row.columns()[k]);
          add(above, row.name(), row.values()[k] * solution.variables().get(name));
          add(below, row.name(), -row.values()[k] * solution.variables().get(name));
          add(reducedCosts, name, -row.values()[k] * solution.duals().get(row.name()));
        }
      }
    }
    double allowed = 1e-7 * (1 + Math.abs(known.optimum));
    assertThat(objective).as(seed).isCloseTo(known.optimum, within(allowed));
    Stream.concat(above.values().stream(), below.values().stream())
        .forEach(terms -> assertThat(share(terms)).as(seed).isLessThan(1e-10));
    reducedCosts.values().removeIf(terms -> Math.abs(share(terms)) < 1e-7);
    reducedCosts.forEach(
        (name, terms) -> {
          double cost = terms.stream().mapToDouble(term -> term).sum();
          boolean lowerIsBetter = (cost > 0) == (known.sharing.goal() == Sharing.Goal.MINIMISE);
          double gain = Math.abs(cost) * (lowerIsBetter ? roomBelow : roomAbove).get(name);
          assertThat(gain).as("%s, %s", seed, name).isLessThan(allowed);
        });
  }

  private static void add(Map<String, List<Double>> sums, String name, double term) {
    sums.computeIfAbsent(name, key -> new ArrayList<>()).add(term);
  }

  /** The sum of some terms over that of their sizes. */
  private static double share(List<Double> terms) {
    double sum = terms.stream().mapToDouble(term -> term).sum();
    return sum == 0 || Double.isInfinite(sum)
        ? Math.signum(sum)
        : sum / terms.stream().mapToDouble(Math::abs).sum();
  }

  @Test
  void theCertificateWeighsTheRowsThatContradictEachOther() {
    for (int seed = 8; seed < 100; seed += 10) {
      KnownProgram known = new KnownProgram(seed);
      Mesh mesh = new Mesh(known.sharing, known.parts);
      mesh.run(ROUNDS);
      Map<String, Double> rows =
          ((ProgramSolution.Infeasible) mesh.methods[known.parts.size() - 1].solution()).rows();
      assertThat(rows.get("close") / rows.get("apart"))
          .as("seed %d", seed)
          .isCloseTo(-2, within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 8, 9})
  void aRestartAfterEveryRoundChangesNoBit(int seed) {
    KnownProgram known = new KnownProgram(seed);
    Mesh calm = new Mesh(known.sharing, known.parts);
    calm.run(ROUNDS);
    Mesh restarted = new Mesh(known.sharing, known.parts);
    while (restarted.rounds < calm.rounds) {
      restarted.round();
      restarted.restart();
    }
    for (int party = 0; party < known.parts.size(); party++) {
      assertThat(restarted.state(party)).isEqualTo(calm.state(party));
      assertThat(restarted.methods[party].solution()).isEqualTo(calm.methods[party].solution());
    }
  }
}
