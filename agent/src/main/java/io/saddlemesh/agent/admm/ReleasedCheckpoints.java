package io.saddlemesh.agent.admm;

import io.saddlemesh.agent.metric.MetricAgreement;
import io.saddlemesh.agent.tree.PackedArrays;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.solve.Lbfgs;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Plan;

/**
 * Reads the state of a method from a checkpoint of format 1 or 2. ADMM keeps its iterates,
 * multipliers and metric. The all-reduce that was under way is dropped, and the stop rule, Anderson
 * acceleration and the second-order solvers start from their beginning.
 */
public final class ReleasedCheckpoints {
  /** Opens a state of format 3. No earlier state has this signalling NaN in its place. */
  public static final long FORMAT_THREE = 0x7ff4_666f_726d_3033L;

  /** Opens the state of an all-reduce in format 2. In format 1, its count of rounds comes first. */
  private static final long FORMAT_TWO = -2;

  /** Opens the state of Newton-CG in format 2. */
  private static final long NEWTON_CG = 0x7ff4_6e65_7774_6f6eL;

  /** The question and the answer that stand before each reduction's own state. */
  private record InFlight(double[] question, double[] answer) {}

  /** The stop rule in format 2, for a model under a lesser metric. Only the offsets are of use. */
  @SuppressWarnings("UnusedVariable") // The components are the layout.
  private record StopRuleState(
      InFlight newton,
      boolean active,
      boolean smooth,
      double[] trial,
      InFlight interior,
      int phase,
      long passes,
      double[] iterate,
      boolean engine,
      InFlight feasibility,
      boolean feasible,
      Lbfgs projections,
      double[] peaks,
      InFlight gap,
      double[] candidate,
      double[] previous,
      double[] anchor,
      double[] earlySlope,
      double[] earlyX,
      double[] origin,
      long candidates,
      boolean modelsOnly,
      double[] lengths,
      InFlight separation,
      boolean wanted,
      int confirmations,
      int zeros,
      double[] direction,
      Lbfgs descent,
      InFlight unboundedness,
      boolean opened,
      int cause,
      InFlight broadcast,
      double[] known,
      InFlight search,
      double[] offsets) {}

  private ReleasedCheckpoints() {}

  /** Reads the metric from the state of an all-reduce, and says whether that has format 2. */
  public static boolean readMetric(StateReader in, MetricAgreement agreement) {
    boolean formatTwo = in.skip(FORMAT_TWO);
    in.getLong(); // The rounds.
    in.getLong(); // The clock.
    in.getRecord(InFlight.class);
    agreement.restore(in);
    return formatTwo;
  }

  /** Reads the state of the default method into a new site. */
  public static void read(StateReader in, Plan plan, Site site, AdmmSolver solver) {
    if (plan.isMasked() || in.skip(NEWTON_CG)) {
      return;
    }
    boolean formatTwo = readAdmm(in, site, solver);
    Admm admm = site.open(solver.workspace);
    if (plan.tolerance() > 0
        && plan.method().metricFor(site.estimate().length) == MetricKind.FULL) {
      // ADMM waits for the second-order solvers, and goes on from here if they give up.
      return;
    }
    if (formatTwo && plan.tolerance() > 0 && plan.layout().data() != null) {
      in.getRecord(InFlight.class);
      new AndersonAcceleration(admm.step, plan.place().graph(), 0).restore(in);
      double[] centre = centre(in.getRecord(StopRuleState.class).offsets(), site.estimate().length);
      if (centre.length > 0) {
        site.centreOn(centre);
        readAdmm(in, site, solver);
      }
    }
    site.open(solver.workspace).phase = Admm.Phase.RUNNING;
  }

  private static boolean readAdmm(StateReader in, Site site, AdmmSolver solver) {
    Admm admm = site.open(solver.workspace);
    site.problem().restore(in);
    admm.step.restore(in);
    admm.step.history().clear();
    boolean formatTwo = readMetric(in, admm.agreement);
    admm.resumeMetric();
    return formatTwo;
  }

  /**
   * The centre on which the agents started again; empty if they did not. The search's result has
   * the parts {stage, centrable}, and for its columns the indices, flags for whole ones, and the
   * means.
   */
  private static double[] centre(double[] result, int dimension) {
    double[][] parts = PackedArrays.split(result);
    double[] centre = new double[dimension];
    boolean found = false;
    for (int k = 0; parts.length > 0 && parts[0][1] != 0 && k < parts[1].length; k++) {
      found |= parts[2][k] != 0;
      centre[(int) parts[1][k]] = parts[2][k] * parts[3][k];
    }
    return found ? centre : new double[0];
  }
}
