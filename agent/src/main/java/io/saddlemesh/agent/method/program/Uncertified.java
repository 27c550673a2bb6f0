package io.saddlemesh.agent.method.program;

import io.saddlemesh.common.Text;
import io.saddlemesh.optim.conic.solver.Residuals;
import io.saddlemesh.optim.interior.ConicSolve;
import io.saddlemesh.optim.program.ConicReformulation;
import io.saddlemesh.optim.program.ProgramSolution;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The best point of a solve without a verdict. All parties keep it in the same round, so their
 * parts belong together in whichever round the run ends.
 */
record Uncertified(ConicSolve.Kept kept, Residuals residuals) {
  /** Null before the first iterate, and if a ray has taken the point's place. */
  static @Nullable Uncertified of(@Nullable ConicSolve solve) {
    Residuals residuals = solve == null ? null : solve.kept().residuals();
    return solve == null || residuals == null ? null : new Uncertified(solve.kept(), residuals);
  }

  /** The party's own part. */
  ProgramSolution solution(ConicReformulation form) {
    ProgramSolution.Optimal own = form.optimal(kept.point(), kept.multipliers());
    Map<String, Double> measured = new LinkedHashMap<>();
    measured.put("primal", residuals.primal());
    measured.put("dual", residuals.dual());
    measured.put("gap", residuals.gap());
    return new ProgramSolution.BestPoint(
        false, measured, own.objective(), own.variables(), own.duals());
  }

  /** At the root: the total that is minimised. */
  double minimand() {
    return kept.iterations().get(kept.iterationsToBest() - 1).objective();
  }

  /** At the root: what was measured. It leaves out the total, since the parties read it too. */
  String describe() {
    return "The best point, from iteration %s, has a primal residual of %s, a dual residual of %s and a duality gap of %s. Each party's solution file has its part of that point, which is not certified."
        .formatted(
            kept.iterationsToBest() - 1,
            Text.significant(residuals.primal(), 2),
            Text.significant(residuals.dual(), 2),
            Text.significant(residuals.gap(), 2));
  }
}
