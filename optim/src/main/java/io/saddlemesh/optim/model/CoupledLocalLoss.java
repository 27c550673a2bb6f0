package io.saddlemesh.optim.model;

import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.LogisticLoss;
import io.saddlemesh.optim.loss.Loss;
import io.saddlemesh.optim.model.likelihood.CoupledLikelihood;
import io.saddlemesh.optim.model.penalty.Penalty;
import io.saddlemesh.optim.model.rows.CentredRows;
import io.saddlemesh.optim.model.rows.RowDetails;
import io.saddlemesh.optim.model.sums.InferenceSums;
import io.saddlemesh.optim.problem.Curvature;
import io.saddlemesh.optim.problem.Recession;
import org.jspecify.annotations.Nullable;

/** A {@link CoupledLikelihood} as one agent's loss. It has no conic form. */
final class CoupledLocalLoss implements LocalLoss {
  private final CoupledLikelihood likelihood;
  private final Penalty penalty;
  private final Recession.Cause cause;
  private final VariableMetricSolver solver;
  private @Nullable Separation separation;

  /** Takes a penalty on all of the likelihood's variables. */
  CoupledLocalLoss(CoupledLikelihood likelihood, Penalty penalty, Recession.Cause cause) {
    this.likelihood = likelihood;
    this.penalty = penalty;
    this.cause = cause;
    solver = new VariableMetricSolver(likelihood, penalty);
  }

  @Override
  public CentredRows rows() {
    return likelihood.rows();
  }

  @Override
  public double addValue(double[] x, double sum) {
    return sum + likelihood.value(x);
  }

  @Override
  public double[] gradient(double[] x) {
    return likelihood.gradient(x);
  }

  @Override
  public Solver solver() {
    return solver;
  }

  /** Some of the curvature at 0 is added, so that rows far out on a flat tail still count. */
  @Override
  public void addCurvature(double[] x, Curvature sum) {
    double[] hessian = hessian(x, sum.isFull());
    Vectors.addTo(hessian, Loss.LEAST_WEIGHT, hessian(new double[x.length], sum.isFull()));
    sum.addRows(Moments.massless(x.length, hessian));
  }

  /**
   * Without a baseline class, adding the same to a feature's coefficient in every class changes no
   * probability. Where the penalty does not mind either, that direction gets a curvature. Its slope
   * is 0, so Newton's steps keep the sum of those coefficients as it is.
   */
  private double[] hessian(double[] x, boolean full) {
    double[] hessian = likelihood.hessian(x, full);
    RowDetails details = rows().details;
    int width = x.length / details.blocks();
    boolean shiftable = full && details.blocks() > 1 && !details.baselineClass();
    for (int j = 0; shiftable && j < width; j++) {
      double least = Double.POSITIVE_INFINITY;
      for (int k = j; k < x.length; k += width) {
        least = Math.min(least, hessian[Moments.index(k, k)]);
      }
      for (int k = j; penalty.ignores(j) && k < x.length; k += width) {
        for (int l = j; l <= k; l += width) {
          hessian[Moments.index(k, l)] += least;
        }
      }
    }
    return hessian;
  }

  @Override
  public boolean addTo(ConicProgram program) {
    return false;
  }

  @Override
  public LocalNewtonModel newtonModel(Runnable countPass) {
    return new CoupledNewtonModel(likelihood, x -> hessian(x, true), countPass);
  }

  @Override
  public Separation separation() {
    if (separation == null) {
      separation = new Separation(likelihood.contrasts(), new LogisticLoss(), penalty, cause);
    }
    return separation;
  }

  /** The contrasts tell whether the loss rises, but not how fast. */
  @Override
  public Recession recession(double[] direction) {
    Recession found = separation().recession(direction);
    return found.slope() > 0 && Double.isFinite(found.slope()) ? Recession.UNKNOWN : found;
  }

  @Override
  public void addTo(InferenceSums sums, double[] x, double[] centre) {
    likelihood.addTo(sums, x, centre);
    sums.add(InferenceSums.Figure.DEVIANCE, 2 * likelihood.value(x));
  }
}
