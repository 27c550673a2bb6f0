package io.saddlemesh.agent.method.paper;

import io.saddlemesh.agent.problem.Balancing;
import io.saddlemesh.agent.problem.LocalProblem;
import io.saddlemesh.agent.problem.Vectors;
import io.saddlemesh.agent.solve.Reals;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.protocol.Evaluation;
import io.saddlemesh.protocol.Figures;
import io.saddlemesh.protocol.Place;
import io.saddlemesh.protocol.Schedule;
import io.saddlemesh.protocol.Verdict;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What pd and npd share: the direction T = (g + x̂ + v̂, −x̂), where x̂ = Σ a_ij (x_i − x_j) and v̂
 * likewise, and the projected step along it. The message is x followed by v. A round allocates
 * nothing.
 */
abstract class PrimalDual implements PaperMethod {
  private final LocalProblem problem;
  private final Schedule steps;
  private final Schedule budgets;
  private final double[] weights;
  private final double[] x;
  private final double[] v;
  private final double[] g;
  private final double[] xHat;
  private final double[] vHat;
  private final double[][] outgoing;
  private long rounds;
  private long overruns;
  private double stepEpsilon;
  private double disagreement = Double.NaN;
  private double step = Double.NaN;
  private double budget = Double.NaN;
  private double epsilon = Double.NaN;
  private boolean finite = true;

  PrimalDual(Place place, Schedule steps, Schedule budgets, LocalProblem problem, double[] start) {
    this.problem = problem;
    this.steps = steps;
    this.budgets = budgets;
    weights = new double[place.neighbours().size()];
    for (int n = 0; n < weights.length; n++) {
      weights[n] = place.neighbours().get(n).weight();
    }
    x = start.clone();
    v = new double[x.length];
    g = new double[x.length];
    xHat = new double[x.length];
    vHat = new double[x.length];
    outgoing = new double[2][2 * x.length];
    publish();
  }

  /** Works out T from the neighbours' (x, v). */
  final void aim(double[][] messages) {
    disagreement = 0;
    // Neighbours go two to a pass; the agent's own message stands in for a missing one.
    for (int n = 0; n < weights.length; n += 2) {
      boolean paired = n + 1 < weights.length;
      gather(
          n == 0,
          weights[n],
          messages[n],
          paired ? weights[n + 1] : 0,
          paired ? messages[n + 1] : outgoing[(int) (rounds & 1)]);
    }
    budget = budgets.at(rounds + 1);
    epsilon = problem.subgradient(x, budget, g);
    overruns += epsilon > budget ? 1 : 0;
  }

  private void gather(boolean afresh, double weightA, double[] a, double weightB, double[] b) {
    int d = x.length;
    double widest = disagreement;
    for (int j = 0; j < d; j++) {
      double fromA = x[j] - a[j];
      double fromB = x[j] - b[j];
      xHat[j] = (afresh ? 0 : xHat[j]) + weightA * fromA + weightB * fromB;
      vHat[j] = (afresh ? 0 : vHat[j]) + weightA * (v[j] - a[d + j]) + weightB * (v[j] - b[d + j]);
      if (Math.abs(fromA) > widest || Math.abs(fromB) > widest) {
        widest = Math.max(Math.abs(fromA), Math.abs(fromB));
      }
    }
    disagreement = widest;
  }

  /** ‖T‖, over both of its parts. */
  final double length() {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      double primal = g[j] + xHat[j] + vHat[j];
      sum += primal * primal + xHat[j] * xHat[j];
    }
    return Math.sqrt(sum);
  }

  /** Ends the round with a step of α_k/divisor. */
  final void advance(double divisor) {
    double alpha = steps.at(++rounds) / divisor;
    // Overflow is looked for before the projection, which could hide it.
    boolean bounded = Double.isFinite(divisor);
    for (int j = 0; j < x.length; j++) {
      x[j] -= alpha * (g[j] + xHat[j] + vHat[j]);
      v[j] += alpha * xHat[j];
      if (!(Math.abs(x[j]) + Math.abs(v[j]) <= Double.MAX_VALUE)) {
        bounded = false;
      }
    }
    finite = bounded;
    if (finite) {
      problem.project(x);
    }
    step = alpha;
    stepEpsilon += alpha * epsilon;
    publish();
  }

  private void publish() {
    double[] message = outgoing[(int) (rounds & 1)];
    System.arraycopy(x, 0, message, 0, x.length);
    System.arraycopy(v, 0, message, x.length, x.length);
  }

  @Override
  public double[] message(int neighbour) {
    return outgoing[(int) (rounds & 1)];
  }

  @Override
  public boolean fits(int neighbour, double[] message) {
    return message.length == message(neighbour).length;
  }

  @Override
  public final int longestMessage() {
    return 2 * x.length;
  }

  @Override
  public final double[] x() {
    return x;
  }

  @Override
  public final double[] v() {
    return v;
  }

  @Override
  public final double[] multiplier() {
    return vHat;
  }

  @Override
  public final long rounds() {
    return rounds;
  }

  @Override
  public final boolean isFinite() {
    return finite;
  }

  @Override
  public final Figures figures() {
    double objective = finite ? problem.value(x) : Double.NaN;
    return new Figures(objective, disagreement, step, budget, epsilon, problem.work(), Double.NaN);
  }

  @Override
  public final @Nullable Verdict verdict() {
    return null;
  }

  @Override
  public final Evaluation evaluate(double[] point) {
    double[] nearest = point.clone();
    problem.project(nearest);
    Map<String, double[]> outputs =
        problem instanceof Balancing balancing
            ? balancing.outputs(Vectors.times(-1, vHat))
            : problem.outputs();
    return new Evaluation(
        problem.value(point), Reals.distance(point, nearest), outputs, stepEpsilon, overruns);
  }

  @Override
  public final boolean isLight() {
    return problem.isLight();
  }

  @Override
  public final void save(StateWriter out) {
    out.putLong(rounds);
    out.putLong(overruns);
    out.putBoolean(finite);
    out.putDoubles(new double[] {stepEpsilon, disagreement, step, budget, epsilon});
    out.putDoubles(x);
    out.putDoubles(v);
    out.putDoubles(vHat);
    problem.save(out);
  }

  @Override
  public final void restore(StateReader in) {
    rounds = in.getLong();
    overruns = in.getLong();
    finite = in.getBoolean();
    double[] figures = in.getDoubles();
    stepEpsilon = figures[0];
    disagreement = figures[1];
    step = figures[2];
    budget = figures[3];
    epsilon = figures[4];
    in.getDoubles(x);
    in.getDoubles(v);
    in.getDoubles(vHat);
    problem.restore(in);
    publish();
  }
}
