package io.saddlemesh.optim.subproblem;

import io.saddlemesh.api.function.Cut;
import io.saddlemesh.optim.linalg.Vectors;

/** Kelley's model of a black-box function: the largest of the cuts kept from round to round. */
public final class CuttingPlaneModel {
  /** Where the cuts come from. */
  public interface Source {
    /**
     * Calls the oracle at x.
     *
     * @param atLeast what earlier answers imply about f(x)
     */
    Cut ask(double[] x, double budget, double atLeast);
  }

  public final CutPool cuts;
  private final Source source;

  public CuttingPlaneModel(Source source, int dimension) {
    this.source = source;
    cuts = new CutPool(ConstraintGroup.Kind.MAXIMUM, dimension);
  }

  public boolean isEmpty() {
    return cuts.group.members.isEmpty();
  }

  /** The model's value. */
  public double model(double[] x) {
    return cuts.group.largest(x);
  }

  public Cut ask(double[] x, double budget) {
    return source.ask(x, budget, model(x));
  }

  /** Keeps an answer's cut if it raises the model at x, and says whether it does. */
  public boolean addCut(double[] x, Cut answer) {
    double[] slope = answer.subgradient();
    // A cut taken far away must still hold near the solution, whatever its rounding errors were.
    double rounding = Vectors.ROUNDING * (Math.abs(answer.value()) + Vectors.absDot(slope, x));
    double height = answer.value() - answer.epsilon() - rounding;
    if (height - 2 * rounding <= model(x)) {
      return false;
    }
    cuts.add(new LinearConstraint(slope, height - Vectors.dot(slope, x)));
    return true;
  }

  /** The mean of the cuts' slopes, weighted as in the latest solve. */
  public double[] slope(double[] x) {
    double[] slope = new double[x.length];
    cuts.group.addSlope(x, slope);
    return slope;
  }
}
