package io.saddlemesh.optim.model;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.likelihood.CoupledLikelihood;
import io.saddlemesh.optim.model.penalty.DensePenalisedQuadratic;
import io.saddlemesh.optim.model.penalty.PenalisedQuadratic;
import io.saddlemesh.optim.model.penalty.Penalty;
import io.saddlemesh.optim.problem.ProxStep;
import java.util.Arrays;

/**
 * The local solve of a {@link CoupledLikelihood} L, by proximal gradient steps on the smooth part
 * S(x) = L(x) + linearᵀx + ½‖x − centre‖²_W in the metric t·(H + W), with backtracking on t.
 *
 * <p>Where a matrix is affordable, H is the Hessian, and this is the proximal Newton method (Lee,
 * Sun and Saunders, 2014). Otherwise H is a diagonal, and the steps have the momentum of FISTA with
 * the gradient restart of O'Donoghue and Candès (2015). The problem is strongly convex in W, so its
 * least subgradient r bounds the gap by ½rᵀW⁻¹r, which is the certified ε.
 */
final class VariableMetricSolver implements LocalLoss.Solver {
  /** Up to so many variables, a Hessian costs fewer passes over the rows than it saves. */
  private static final int LARGEST_DENSE = 100;

  /** These bound one solve. The point is kept, so the next solve goes on from there. */
  private static final int MOST_NEWTON_STEPS = 30;

  private static final int MOST_GRADIENT_STEPS = 400;

  /** A gap that has not fallen for an eighth of those steps is down to rounding. */
  private static final int PATIENCE_DIVISOR = 8;

  /** The curvature along a step may exceed the metric's by this factor. Descent ends near 2. */
  private static final double ALLOWED_CURVATURE = 1.2;

  /** After each step t shrinks: quickly back to Newton's 1, or slowly enough to keep momentum. */
  private static final double NEWTON_RELAXATION = 0.25;

  private static final double GRADIENT_RELAXATION = 0.95;

  /** Doubling t so often shortens any step to rounding. */
  private static final int MOST_BACKTRACKS = 60;

  private final CoupledLikelihood likelihood;
  private final Penalty penalty;
  private double[] start;
  private long passes;

  VariableMetricSolver(CoupledLikelihood likelihood, Penalty penalty) {
    this.likelihood = likelihood;
    this.penalty = penalty;
    start = new double[likelihood.dimension()];
    penalty.project(start);
  }

  /** A point, with the gradients of L and of S. */
  private record Point(double[] x, double[] lossGradient, double[] gradient) {}

  @Override
  public long passes() {
    return passes;
  }

  @Override
  public ProxStep solve(Metric w, double[] linear, double[] centre, double budget) {
    return new Solve(w, linear, centre).toBudget(budget);
  }

  private final class Solve {
    private final Metric w;
    private final double[] linear;
    private final double[] centre;
    private final boolean dense;
    private double[] hessian = {};
    private double t = 1;

    Solve(Metric w, double[] linear, double[] centre) {
      this.w = w;
      this.linear = linear;
      this.centre = centre;
      dense = !w.isDiagonal() || centre.length <= LARGEST_DENSE;
    }

    ProxStep toBudget(double budget) {
      int most = dense ? MOST_NEWTON_STEPS : MOST_GRADIENT_STEPS;
      Point at = point(start);
      Point from = at;
      double least = Double.POSITIVE_INFINITY;
      for (int step = 1, idle = 0, run = 0; ; step++) {
        hessian = dense || step == 1 ? likelihood.hessian(from.x(), dense) : hessian;
        Point next = stepFrom(from);
        double[] move = Vectors.minus(next.x(), at.x());
        at = next;
        double[] penaltySlope = penaltySlope(at);
        double[] residual = Vectors.plus(at.gradient(), 1, penaltySlope);
        double gap = Math.abs(Vectors.dot(residual, w.solve(residual))) / 2;
        idle = gap < least ? 0 : idle + 1;
        least = Math.min(least, gap);
        if (!(gap > budget) || idle > most / PATIENCE_DIVISOR || step == most) {
          start = at.x();
          double value = likelihood.value(start) + penalty.value(start);
          return new ProxStep(start, value, Vectors.plus(at.lossGradient(), 1, penaltySlope), gap);
        }
        run = dense || Vectors.dot(residual, move) > 0 ? 0 : run + 1;
        from = run == 0 ? at : point(Vectors.plus(at.x(), run / (run + 3.0), move));
        t = Math.max(1, t * (dense ? NEWTON_RELAXATION : GRADIENT_RELAXATION));
      }
    }

    private Point point(double[] x) {
      passes++;
      double[] lossGradient = likelihood.gradient(x);
      double[] gradient = Vectors.plus(lossGradient, 1, linear);
      Vectors.addTo(gradient, 1, w.times(Vectors.minus(x, centre)));
      return new Point(x, lossGradient, gradient);
    }

    private double[] penaltySlope(Point at) {
      double[] slope = new double[at.x().length];
      Arrays.setAll(slope, j -> penalty.slopeNear(j, at.x()[j], -at.gradient()[j]));
      return slope;
    }

    private Point stepFrom(Point from) {
      for (int tries = 1; ; tries++) {
        PenalisedStep step = dense ? denseStep(from) : diagonalStep(from);
        Point next = point(step.x());
        double rise =
            Vectors.dot(
                Vectors.minus(next.gradient(), from.gradient()), Vectors.minus(next.x(), from.x()));
        if (rise <= ALLOWED_CURVATURE * step.squaredLength() || tries == MOST_BACKTRACKS) {
          return next;
        }
        t *= dense ? 4 : 2;
      }
    }

    private PenalisedStep denseStep(Point from) {
      double[][] matrix = new double[centre.length][centre.length];
      for (int i = 0; i < matrix.length; i++) {
        for (int j = 0; j <= i; j++) {
          matrix[i][j] = t * (hessian[Moments.index(i, j)] + w.entry(i, j));
          matrix[j][i] = matrix[i][j];
        }
      }
      PenalisedQuadratic quadratic = new DensePenalisedQuadratic(penalty, matrix);
      double[] x = quadratic.minimise(from.gradient(), from.x(), from.x());
      double[] move = Vectors.minus(x, from.x());
      return new PenalisedStep(x, Vectors.dot(move, quadratic.times(move)));
    }

    private PenalisedStep diagonalStep(Point from) {
      double[] x = new double[centre.length];
      double squaredLength = 0;
      for (int j = 0; j < x.length; j++) {
        double weight = t * (hessian[j] + w.entry(j, j));
        x[j] = penalty.minimiser(j, weight, weight * from.x()[j] - from.gradient()[j]);
        squaredLength += weight * (x[j] - from.x()[j]) * (x[j] - from.x()[j]);
      }
      return new PenalisedStep(x, squaredLength);
    }
  }

  /** Where a step ends, and its squared length in its own metric. */
  private record PenalisedStep(double[] x, double squaredLength) {}

  @Override
  public void save(StateWriter out) {
    out.putDoubles(start);
    out.putLong(passes);
  }

  @Override
  public void restore(StateReader in) {
    start = in.getDoubles();
    passes = in.getLong();
  }
}
