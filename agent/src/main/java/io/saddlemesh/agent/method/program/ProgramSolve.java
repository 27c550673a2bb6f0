package io.saddlemesh.agent.method.program;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.conic.solver.InteriorPointSearch;
import io.saddlemesh.optim.conic.solver.LocalIterate;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.program.ConicReformulation;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.protocol.layout.Sharing;
import java.util.Arrays;

/** One party's state in one solve by the interior-point method, with the best that it has found. */
final class ProgramSolve implements Stateful {
  final ConicReformulation form;
  final LocalIterate local;

  /** Only the root's is used. */
  final InteriorPointSearch search;

  // The best point so far, or the ray; that point's multipliers; and the prices' last step.
  private double[] kept = {};
  private double[] multipliers = {};
  private double[] priceSteps = {};

  ProgramSolve(ProgramPart part, Sharing sharing, boolean maximises, double tolerance) {
    form = new ConicReformulation(part, sharing.variables(), sharing.rows(), maximises);
    local = new LocalIterate(form.conic(), form::minimand);
    search = new InteriorPointSearch(local, tolerance, true);
  }

  /** Keeps what the root found in the latest answer, before the next request moves on. */
  void keep(InteriorPointSearch.Finding finding) {
    if (finding == InteriorPointSearch.Finding.RAY) {
      kept = local.ray();
    } else if (finding == InteriorPointSearch.Finding.BEST_POINT) {
      kept = local.checkedPoint();
      multipliers = local.multipliers();
      double[] direction = local.direction();
      priceSteps =
          form.prices(
              Arrays.copyOfRange(direction, form.conic().sharedVariables(), direction.length));
    }
  }

  /** Gives the best point the shared variables that all report, and returns its objective. */
  double settle(double[] shared) {
    System.arraycopy(shared, 0, kept, 0, shared.length);
    return form.objective(kept);
  }

  ProgramSolution optimum() {
    return form.optimal(kept, multipliers);
  }

  ProgramSolution ray() {
    return form.unbounded(kept);
  }

  ProgramSolution certificate() {
    return form.infeasible(local.certificate());
  }

  ProgramSolution dualsAsCertificate() {
    return form.infeasible(multipliers);
  }

  double[] prices() {
    return form.prices(multipliers);
  }

  /** A price gets the digits that the step which led to it left alone. */
  byte[] priceDigits(int most) {
    double[] prices = prices();
    byte[] digits = new byte[prices.length];
    for (int k = 0; k < prices.length; k++) {
      double change = prices[k] == 0 ? 0 : Math.abs(priceSteps[k] / prices[k]);
      digits[k] = (byte) Vectors.clamp(-Math.log10(2 * change), 1, most);
    }
    return digits;
  }

  @Override
  public void save(StateWriter out) {
    local.save(out);
    search.save(out);
    out.putDoubles(kept);
    out.putDoubles(multipliers);
    out.putDoubles(priceSteps);
  }

  @Override
  public void restore(StateReader in) {
    local.restore(in);
    search.restore(in);
    kept = in.getDoubles();
    multipliers = in.getDoubles();
    priceSteps = in.getDoubles();
  }
}
