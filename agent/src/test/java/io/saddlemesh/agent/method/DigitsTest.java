package io.saddlemesh.agent.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.saddlemesh.agent.admm.AdmmSolver;
import io.saddlemesh.agent.solver.Solvers;
import io.saddlemesh.optim.interior.InteriorPointSolver;
import io.saddlemesh.optim.model.RandomRows;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.sites.LocalSites;
import io.saddlemesh.optim.sites.SolverProgress;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The digits for which a verdict vouches. */
class DigitsTest {
  private static final ModelSpec SQUARED = RandomRows.spec("squared", 0, 0);

  private static Mesh admm(double tolerance) {
    RandomRows rows = RandomRows.of("squared", 60, 3, 1);
    return new Mesh(
        Mesh.prox(MetricKind.DIAGONAL), tolerance, 3, agent -> rows.share(SQUARED, agent, 3));
  }

  @Test
  void agentsKeepTheirOwnEstimatesAfterAdmm() {
    Mesh mesh = admm(1e-3);
    double[] certified = mesh.solve();
    assertThat(mesh.methods[0].x()).isNotEqualTo(certified).isNotEqualTo(mesh.methods[2].x());
  }

  @Test
  void aGapAloneVouchesForFiveDigitsAtMost() {
    assertThat(admm(1e-12).run(5_000).digits()).isEqualTo(5);
  }

  @Test
  void newtonsPointOfFewDigitsStandsIfNoOtherSolverServes() {
    RandomRows rows = RandomRows.of("squared", 60, 2, 2);
    for (double[] row : rows.rows()) {
      row[1] = row[0] / 3;
    }
    Layout layout =
        new Layout(
            3, List.of(), new Layout.Data(Map.of(), false, List.of(), 1, Coding.DEFAULT, ""));
    Place tooTall = new Place(0, List.of(), 0, new Place.GraphStats(3, 2, 2_000, 1_000, 1, 3));
    Plan plan = new Plan(Mesh.prox(MetricKind.FULL), Mesh.TOLERANCE, layout, tooTall);
    Solvers solvers =
        new Solvers(
            plan,
            InteriorPointSolver.ofProblems(Mesh.TOLERANCE),
            new AdmmSolver(plan, new double[3]));
    LocalSites agents = new LocalSites(3, false, agent -> rows.share(SQUARED, agent, 3));

    Verdict verdict = agents.run(solvers::run);

    assertThat(verdict.status()).isEqualTo(Status.CONVERGED);
    assertThat(verdict.digits()).isLessThan(6);
    assertThat(agents.sites.solvers())
        .extracting(SolverProgress::solver, progress -> progress.gaveUp().isEmpty())
        .containsExactly(tuple("newton", true), tuple("interior-point", false));
  }
}
