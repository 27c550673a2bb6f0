package io.saddlemesh.optim.solve;

import io.saddlemesh.api.function.Cut;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.subproblem.ConstraintGroup;
import io.saddlemesh.optim.subproblem.CutPool;
import io.saddlemesh.optim.subproblem.CuttingPlaneModel;
import io.saddlemesh.optim.subproblem.NormTerm;
import io.saddlemesh.optim.subproblem.OuterApproximation;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Computes proximal steps on a {@link ProximalSubproblem}. Each solve is warm-started from the one
 * before.
 *
 * <p>Without black-box functions, a step is exact to rounding. With them, it is a cutting-plane
 * method: it solves the step on the cuts so far, and calls the oracles at the result for new cuts.
 * That is repeated until the functions exceed their cuts there by no more than the budget.
 */
public final class ProximalSolver implements Stateful {

  private static final int MAX_ORACLE_CALLS = 200;

  private final ProximalSubproblem program;
  private final ExactSolver exact;
  private final Consumer<double[]> projection;
  private double[] last = {};

  /** Takes the projection on the program's set, in place, for a point that lies outside. */
  public ProximalSolver(ProximalSubproblem program, Consumer<double[]> projection) {
    this.program = program;
    this.projection = projection;
    exact = new ExactSolver(program);
  }

  /** Minimises the program's function plus linearᵀx + ½‖x − centre‖²_W over its set. */
  public ProximalSolution solve(Metric w, double[] linear, double[] centre, double budget) {
    double share = budget / (2 * Math.max(1, program.cutModels.size()));
    if (last.length == 0) {
      begin(centre, share);
    }
    for (int left = Math.min(MAX_ORACLE_CALLS, 30 + 5 * program.dimension); ; left--) {
      ExactSolver.Result solved = exact.solve(w, linear, centre, last);
      double[] model = solved.x();
      double[] x = makeFeasible(model);
      CertifiedMinorant certificate = new CertifiedMinorant(program, solved.lagrangian(), x);
      double epsilon = certificate.epsilon;
      double value = 0;
      boolean cutAdded = false;
      boolean finite = Vectors.isFinite(x);
      for (CuttingPlaneModel cutModel : finite ? program.cutModels : List.<CuttingPlaneModel>of()) {
        Cut answer = cutModel.ask(x, share);
        value += answer.value();
        epsilon += Math.max(0, answer.value() - cutModel.model(x));
        cutAdded |= cutModel.addCut(x, answer);
      }
      for (OuterApproximation outerSet :
          finite ? program.outerSets : List.<OuterApproximation>of()) {
        cutAdded |= outerSet.separate(model);
      }
      remember(x, finite);
      if (!cutAdded
          || left == 1
          || epsilon + w.squaredNorm(Vectors.minus(x, model)) / 2 <= budget) {
        return new ProximalSolution(x, value, epsilon, certificate);
      }
    }
  }

  private void begin(double[] centre, double budget) {
    last = centre.clone();
    for (CuttingPlaneModel cutModel : program.cutModels) {
      if (cutModel.isEmpty()) {
        cutModel.addCut(last, cutModel.ask(last, budget));
      }
    }
  }

  /** Snaps a point to a norm term's center if it lies there, and projects it onto the set. */
  private double[] makeFeasible(double[] point) {
    double[] x = point.clone();
    for (NormTerm norm : program.normTerms) {
      if (norm.radius == norm.leastRadius
          && Vectors.distance(x, norm.center) <= 2 * norm.radius
          && program.allows(norm.center)) {
        x = norm.center.clone();
      }
    }
    if (Vectors.isFinite(x) && !(program.outerSets.isEmpty() && program.allows(x))) {
      projection.accept(x);
    }
    return x;
  }

  private void remember(double[] x, boolean finite) {
    if (finite) {
      last = x.clone();
    } else {
      program.groups.forEach(ConstraintGroup::reset);
    }
  }

  /** The sum of the sizes of the terms in each coordinate of the latest solve's slope at x. */
  public double[] slopeSize(double[] x) {
    return program.slopeSize(x);
  }

  /** The number of times that a Lagrangian was minimised. */
  public long work() {
    return exact.work;
  }

  private Stream<CutPool> pools() {
    return Stream.concat(
        program.cutModels.stream().map(cutModel -> cutModel.cuts),
        program.outerSets.stream().map(outerSet -> outerSet.cuts));
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(exact.work);
    out.putDoubles(last);
    pools().forEach(pool -> out.putRecord(pool.saved()));
    program.normTerms.forEach(norm -> out.putDouble(norm.leastRadius));
    for (ConstraintGroup group : program.groups) {
      group.members.forEach(member -> out.putDouble(member.multiplier));
    }
  }

  @Override
  public void restore(StateReader in) {
    exact.work = in.getLong();
    last = in.getDoubles();
    pools().forEach(pool -> pool.restore(in.getRecord(CutPool.Saved.class)));
    program.normTerms.forEach(norm -> norm.leastRadius = in.getDouble());
    for (ConstraintGroup group : program.groups) {
      group.members.forEach(member -> member.multiplier = in.getDouble());
    }
  }
}
