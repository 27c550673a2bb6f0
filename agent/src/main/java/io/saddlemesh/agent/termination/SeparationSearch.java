package io.saddlemesh.agent.termination;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.tree.Summation;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.solve.Lbfgs;
import java.util.List;

/**
 * Settles whether a model's rows are separable, once some of them are fitted all but perfectly.
 * With v_r(d) the rate of a row whose loss rises along d, and m(d) the mean rate of fading, it
 * minimises
 *
 * <pre>φ(d) = ½Σv_r(d)² + n/2·(m(d) − 1)².</pre>
 *
 * If φ tends to 0, d tends to a separating direction for {@link UnboundednessCheck} to verify. A
 * positive minimum shows that there is none. Only gradients are summed, so any metric allows it.
 */
final class SeparationSearch implements Summation {
  /** φ is at its minimum when steps promise less than this share of it: its rounding. */
  private static final double STATIONARY = 1e-14;

  /**
   * One quasi-Newton step may underrate what is left, so that has to hold several times running.
   */
  private static final int CONFIRMATIONS = 5;

  /** Below this share of its first value, φ is too near to 0 to count as positive. */
  private static final double ZERO = 1e-18;

  private final LocalProblem problem;
  private final CutOracle oracle;
  private final Lbfgs descent = new Lbfgs();
  private boolean wanted;
  private int confirmations;
  private int zeros;
  private double[] direction = {};

  SeparationSearch(LocalProblem problem, CutOracle oracle) {
    this.problem = problem;
    this.oracle = oracle;
  }

  /** At the root: starts the search. All agents have the same model, so all can take part. */
  void start() {
    wanted = true;
  }

  /** At the root: whether the rows have been shown not to be separable. */
  boolean hasRuledOut() {
    return confirmations >= CONFIRMATIONS;
  }

  /** At the root: whether a separating direction has been found, and offered as a heading. */
  boolean hasSeparated() {
    return zeros >= CONFIRMATIONS;
  }

  /** At the root: the latest direction, if there is one. */
  List<double[]> headings() {
    return direction.length == 0 || hasRuledOut() ? List.of() : List.of(direction);
  }

  @Override
  public String subject() {
    return "separation";
  }

  @Override
  public double[][] answer(double[][] question) {
    return requireNonNull(Termination.separation(problem)).measure(question[0]);
  }

  @Override
  public double[][] decide(double[][] question, double[][] total) {
    if (!wanted || hasRuledOut()) {
      return NOTHING;
    }
    if (total.length == 0) {
      return new double[][] {new double[problem.dimension()]};
    }
    double rows = total[0][1];
    double excess = Vectors.dot(total[2], question[0]) / rows - 1;
    double value = total[0][0] + rows / 2 * excess * excess;
    double[] gradient = Vectors.plus(total[1], excess, total[2]);
    direction = descent.next(question[0], value, gradient, requireNonNull(oracle.metric())::solve);
    boolean stationary = value > ZERO * rows && descent.promise() <= STATIONARY * value;
    confirmations = stationary ? confirmations + 1 : 0;
    zeros += value <= ZERO * rows ? 1 : 0;
    return new double[][] {direction};
  }

  @Override
  public void save(StateWriter out) {
    out.putBoolean(wanted);
    out.putInt(confirmations);
    out.putInt(zeros);
    out.putDoubles(direction);
    descent.save(out);
  }

  @Override
  public void restore(StateReader in) {
    wanted = in.getBoolean();
    confirmations = in.getInt();
    zeros = in.getInt();
    direction = in.getDoubles();
    descent.restore(in);
  }
}
