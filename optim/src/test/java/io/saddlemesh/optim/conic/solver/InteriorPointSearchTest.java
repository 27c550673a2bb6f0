package io.saddlemesh.optim.conic.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.problem.SolverResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

/** The method on small problems with known answers, each split over several agents. */
class InteriorPointSearchTest {
  private static InteriorPointSearch solve(
      ToDoubleFunction<double[]> objective, ConicProgram... parts) {
    List<LocalIterate> agents = new ArrayList<>();
    for (ConicProgram part : parts) {
      agents.add(new LocalIterate(part, agents.isEmpty() ? objective : x -> 0, agents.size()));
    }
    InteriorPointSearch search = new InteriorPointSearch(agents.get(0), 1e-9, true);
    Request request = new Request.Scale(false, List.of());
    while (request != null) {
      Request asked = request;
      request =
          search.next(
              asked,
              agents.stream().map(agent -> agent.answer(asked)).reduce(Answer::plus).orElseThrow());
    }
    return search;
  }

  private static AffineRow row(double first, double second, double offset) {
    return AffineRow.of(new double[] {first, second}, offset);
  }

  private static ConicProgram below(AffineRow... rows) {
    ConicProgram program = new ConicProgram(2);
    Arrays.stream(rows).forEach(program::requireNonpositive);
    return program;
  }

  private static ConicProgram linear(double... costs) {
    ConicProgram program = new ConicProgram(2);
    program.addLinear(1, costs);
    return program;
  }

  private static ConicProgram ball(double radius, double... center) {
    ConicProgram program = new ConicProgram(2);
    program.requireNorm(center, AffineRow.ZERO.minus(radius));
    return program;
  }

  private static void assertOptimal(InteriorPointSearch found, double... x) {
    assertThat(found.result().kind()).isEqualTo(SolverResult.Kind.KKT);
    assertThat(found.result().x()).containsExactly(x, within(1e-7));
  }

  @Test
  void aLinearProgrammeEndsAtItsVertex() {
    assertOptimal(
        solve(
            x -> -3 * x[0] - 5 * x[1],
            linear(-3, -5),
            below(row(1, 0, 4), row(0, 2, 12)),
            below(row(3, 2, 18), row(-1, 0, 0))),
        2,
        6);
  }

  @Test
  void aQuadraticProgrammeProjectsOntoAnEquation() {
    ConicProgram distance = new ConicProgram(2);
    distance.addSquaredDistance(2, new double[] {3, 1});
    ConicProgram line = new ConicProgram(2);
    line.requireZero(row(1, 1, 1));
    assertOptimal(
        solve(
            x -> Math.pow(x[0] - 3, 2) + Math.pow(x[1] - 1, 2),
            distance,
            line,
            below(row(1, 0, 9))),
        1.5,
        -0.5);
  }

  @Test
  void aConeProgrammeEndsWhereTwoBallsMeet() {
    assertOptimal(solve(x -> -x[1], linear(0, -1), ball(5, -3, 0), ball(5, 3, 0)), 0, 4);
  }

  /** Two plants with private outputs share 10 units of gas, and the first uses at most x ≤ 4. */
  @Test
  void privateVariablesMeetACoupledRow() {
    ConicProgram first = new ConicProgram(1, 1, false);
    first.addCost(0, -3);
    first.coupleNonpositive(AffineRow.single(0, 1, 10));
    ConicProgram second = new ConicProgram(1, 1, false);
    int output = second.addVariable(-1);
    second.coupleNonpositive(AffineRow.single(output, 1, 0));
    second.requireNonpositive(AffineRow.single(output, -1, -6));
    assertOptimal(solve(x -> -3 * x[0] - (10 - x[0]), first, second), 4);
  }

  @Test
  void halfspacesAndBallsThatLieApartAreInfeasible() {
    assertThat(
            solve(x -> x[0], linear(1, 0), below(row(1, 1, 1)), below(row(-1, -1, -2)))
                .result()
                .kind())
        .isEqualTo(SolverResult.Kind.INFEASIBLE);
    InteriorPointSearch balls = solve(x -> x[0], linear(1, 0), ball(1, -2, 0), ball(1, 2, 0));
    assertThat(balls.result().kind()).isEqualTo(SolverResult.Kind.INFEASIBLE);
  }

  @Test
  void anUnboundedProgrammeHasARayThatKeepsToItsRows() {
    InteriorPointSearch found =
        solve(x -> -x[0], linear(-1, 0), below(row(1, -1, 2)), below(row(0, -1, 0)));
    assertThat(found.result().kind()).isEqualTo(SolverResult.Kind.UNBOUNDED);
    double[] ray = found.ray();
    assertThat(ray[0]).isPositive().isLessThanOrEqualTo(ray[1] * (1 + 1e-12));
  }

  @Test
  void aRayWithoutAFeasiblePointIsInfeasible() {
    assertThat(
            solve(x -> -x[0], linear(-1, 0), below(row(0, 1, 1)), below(row(0, -1, -2)))
                .result()
                .kind())
        .isEqualTo(SolverResult.Kind.INFEASIBLE);
  }
}
