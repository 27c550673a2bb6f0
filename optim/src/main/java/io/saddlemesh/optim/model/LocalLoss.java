package io.saddlemesh.optim.model;

import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.model.rows.CentredRows;
import io.saddlemesh.optim.model.sums.InferenceSums;
import io.saddlemesh.optim.problem.Curvature;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.optim.problem.Recession;

/** The loss on one agent's rows, as a function of the model's variables. */
interface LocalLoss {
  /** Takes implicit steps on the loss plus the agent's share of the penalty, each from the last. */
  interface Solver extends Stateful {
    ProxStep solve(Metric w, double[] linear, double[] centre, double budget);

    /** The passes over the rows so far. */
    long passes();
  }

  /** The rows in the form in which this loss keeps them. */
  CentredRows rows();

  /** Adds the loss at x to a sum, one row after another. */
  double addValue(double[] x, double sum);

  /** A subgradient, in a fresh array. */
  double[] gradient(double[] x);

  Solver solver();

  void addCurvature(double[] x, Curvature sum);

  /** Adds the loss in conic form and returns true, or returns false if it has no such form. */
  boolean addTo(ConicProgram program);

  LocalNewtonModel newtonModel(Runnable countPass);

  Separation separation();

  /** The limit of the loss and the penalty far out along a direction. */
  Recession recession(double[] direction);

  /** Adds the rows' statistics at x, with the features measured from a centre. */
  void addTo(InferenceSums sums, double[] x, double[] centre);
}
