package io.saddlemesh.optim.interior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.optim.conic.solver.Answer;
import io.saddlemesh.optim.conic.solver.InteriorPointSearch;
import io.saddlemesh.optim.conic.solver.Request;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.program.ConicReformulation;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.optim.program.QuadraticProgram;
import io.saddlemesh.optim.program.RandomPowerFlow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Textbook DC power flows in two to five areas. {@code -Dseeds=5000} runs more of them. */
class PowerFlowTest {
  private static final int SEEDS = Integer.getInteger("seeds", 300);

  @Test
  void noneStalls() {
    int optimal = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      RandomPowerFlow grid = new RandomPowerFlow(seed);
      List<ProgramPart> parts = grid.parts();
      List<ConicReformulation> forms = new ArrayList<>();
      List<ConicSolve> areas = new ArrayList<>();
      for (ProgramPart part : parts) {
        forms.add(new ConicReformulation(part, grid.shared(), Map.of(), false));
        areas.add(ConicSolve.of(forms.get(areas.size()), areas.size(), 1e-7));
      }
      SolverResult result = solve(areas);
      assertThat(result.kind())
          .as("seed %d", seed)
          .isIn(SolverResult.Kind.KKT, SolverResult.Kind.INFEASIBLE);
      if (result.isOptimal()) {
        optimal++;
        assertOptimal(parts, forms, areas, "seed " + seed);
      }
    }
    assertThat(optimal).isGreaterThan(SEEDS * 9 / 10);
  }

  private static SolverResult solve(List<ConicSolve> areas) {
    InteriorPointSearch search = areas.get(0).search;
    Request request = InteriorPointSearch.opening();
    while (request != null) {
      Request asked = request;
      request =
          search.next(
              asked,
              areas.stream()
                  .map(area -> area.local.answer(asked))
                  .reduce(Answer::plus)
                  .orElseThrow());
      areas.forEach(area -> area.keep(search.finding(), search.residuals()));
    }
    return search.result();
  }

  /** The point meets the rows and bounds, and costs what its duals prove to be the least. */
  private static void assertOptimal(
      List<ProgramPart> parts,
      List<ConicReformulation> forms,
      List<ConicSolve> areas,
      String seed) {
    Map<String, Double> reducedCosts = new HashMap<>();
    Map<String, QuadraticProgram.Variable> variables = new HashMap<>();
    double cost = 0;
    double bound = 0;
    for (int area = 0; area < parts.size(); area++) {
      ConicSolve.Kept best = areas.get(area).kept();
      ProgramSolution.Optimal solution =
          (ProgramSolution.Optimal) forms.get(area).optimal(best.point(), best.multipliers());
      QuadraticProgram program = parts.get(area).program();
      cost += solution.objective();
      for (QuadraticProgram.Variable each : program.variables()) {
        variables.put(each.name(), each);
        reducedCosts.merge(each.name(), each.cost(), Double::sum);
        assertThat(solution.variables().get(each.name()))
            .as(seed)
            .isBetween(each.lower() - 1e-7, each.upper() + 1e-7);
      }
      for (QuadraticProgram.Row row : program.rows()) {
        double dual = solution.duals().get(row.name());
        double left = 0;
        for (int k = 0; k < row.columns().length; k++) {
          String name = program.variables().get(row.columns()[k]).name();
          left += row.values()[k] * solution.variables().get(name);
          reducedCosts.merge(name, -dual * row.values()[k], Double::sum);
        }
        assertThat(left).as(seed).isCloseTo(row.upper(), within(1e-6));
        bound += dual * row.upper();
      }
    }
    for (QuadraticProgram.Variable each : variables.values()) {
      // No angle can be larger than 50, since the lines' ratings limit their differences.
      double rate = reducedCosts.get(each.name());
      double limit = rate > 0 ? each.lower() : each.upper();
      bound += Double.isFinite(limit) ? rate * limit : -50 * Math.abs(rate);
    }
    assertThat(cost).as(seed).isCloseTo(bound, within(1e-6 * cost));
  }
}
