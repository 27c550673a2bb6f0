package io.saddlemesh.agent.method.paper;

import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.MultiplierOutputs;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.protocol.result.Verdict;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What pd and npd share: the direction T = (g + x̂ + v̂, −x̂), where x̂ = Σ a_ij (x_i − x_j) and v̂
 * likewise, and the projected step along it. The message is x followed by v. A round allocates
 * nothing, and its loops have no branch and one index, so that the JVM vectorises them.
 */
abstract class PrimalDual implements PaperMethod {
  private final LocalProblem problem;
  private final SubgradientOracle oracle;
  private final Schedule steps;
  private final Schedule budgets;
  private final double[] weights;
  private final double[] x;
  private final double[] v;
  private final double[] g;

  /** x̂ followed by v̂. */
  private final double[] hats;

  /** The largest |x_i − x_j| over the neighbours, in each coordinate. */
  private final double[] widest;

  private final double[] vHat;
  private final double[][] outgoing;
  private long rounds;
  private long overruns;
  private double stepEpsilon;
  private double step = Double.NaN;
  private double budget = Double.NaN;
  private double epsilon = Double.NaN;
  private boolean finite = true;

  PrimalDual(Plan plan, LocalProblem problem, double[] start) {
    Place place = plan.place();
    this.problem = problem;
    oracle = new SubgradientOracle(plan, problem);
    steps = plan.method().values().get(MethodSpec.STEP);
    budgets = plan.method().values().get(MethodSpec.EPSILON);
    weights = new double[place.neighbours().size()];
    for (int n = 0; n < weights.length; n++) {
      weights[n] = place.neighbours().get(n).weight();
    }
    x = start.clone();
    v = new double[x.length];
    g = new double[x.length];
    hats = new double[2 * x.length];
    widest = new double[x.length];
    vHat = new double[x.length];
    outgoing = new double[2][2 * x.length];
    publish();
  }

  /** Works out T from the neighbours' (x, v). */
  final void computeDirection(double[][] messages) {
    double[] own = outgoing[(int) (rounds & 1)];
    // Neighbours go two to a pass; the agent's own message stands in for a missing one.
    for (int n = 0; n < weights.length; n += 2) {
      boolean paired = n + 1 < weights.length;
      double[] second = paired ? messages[n + 1] : own;
      double weight = paired ? weights[n + 1] : 0;
      if (n == 0) {
        gatherFirst(own, weights[n], messages[n], weight, second);
      } else {
        gather(own, weights[n], messages[n], weight, second);
      }
    }
    System.arraycopy(hats, x.length, vHat, 0, x.length);
    budget = budgets.at(rounds + 1);
    epsilon = oracle.ask(rounds + 1, x, budget, g);
    overruns += epsilon > budget ? 1 : 0;
  }

  /** Overwrites what {@link #gather} adds to, which saves a pass to clear it. */
  private void gatherFirst(double[] own, double weightA, double[] a, double weightB, double[] b) {
    for (int j = 0; j < hats.length; j++) {
      hats[j] = weightA * (own[j] - a[j]) + weightB * (own[j] - b[j]);
    }
    for (int j = 0; j < widest.length; j++) {
      widest[j] = Math.max(Math.abs(own[j] - a[j]), Math.abs(own[j] - b[j]));
    }
  }

  private void gather(double[] own, double weightA, double[] a, double weightB, double[] b) {
    for (int j = 0; j < hats.length; j++) {
      hats[j] += weightA * (own[j] - a[j]) + weightB * (own[j] - b[j]);
    }
    for (int j = 0; j < widest.length; j++) {
      widest[j] = Math.max(widest[j], Math.max(Math.abs(own[j] - a[j]), Math.abs(own[j] - b[j])));
    }
  }

  /** ‖T‖, over both of its parts. */
  final double length() {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      double primal = g[j] + hats[j] + vHat[j];
      sum += primal * primal + hats[j] * hats[j];
    }
    return Math.sqrt(sum);
  }

  /** Ends the round with a step of α_k/divisor. */
  final void advance(double divisor) {
    double alpha = steps.at(++rounds) / divisor;
    // Overflow is looked for before the projection, which could hide it.
    finite = move(alpha) && Double.isFinite(divisor);
    if (finite) {
      problem.project(x);
    }
    step = alpha;
    stepEpsilon += alpha * epsilon;
    publish();
  }

  /**
   * Steps along −T, and says whether x and v are still finite. For that, g is overwritten with a
   * zero for each finite coordinate, and else a NaN.
   */
  private boolean move(double alpha) {
    for (int j = 0; j < x.length; j++) {
      double primal = x[j] - alpha * (g[j] + hats[j] + vHat[j]);
      double dual = v[j] + alpha * hats[j];
      x[j] = primal;
      v[j] = dual;
      g[j] = 0 * (Math.abs(primal) + Math.abs(dual));
    }
    return g[0] == 0 && Arrays.equals(g, 0, g.length - 1, g, 1, g.length);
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
  public List<Payload> contents(int neighbour) {
    return List.of(Payload.clear("x", x.length), Payload.clear("v", x.length));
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
  public final long oracleCalls() {
    return rounds;
  }

  @Override
  public final RoundStatistics statistics() {
    double objective = finite ? problem.value(x) : Double.NaN;
    double disagreement = rounds == 0 ? Double.NaN : Arrays.stream(widest).max().orElseThrow();
    return new RoundStatistics(
        objective, disagreement, step, budget, epsilon, problem.work(), Double.NaN);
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
        problem instanceof MultiplierOutputs balancing
            ? balancing.outputs(Vectors.times(-1, vHat))
            : problem.outputs();
    return new Evaluation(
        problem.value(point), Vectors.distance(point, nearest), outputs, stepEpsilon, overruns, "");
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
    out.putDoubles(new double[] {stepEpsilon, step, budget, epsilon});
    out.putDoubles(widest);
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
    step = figures[1];
    budget = figures[2];
    epsilon = figures[3];
    in.getDoubles(widest);
    in.getDoubles(x);
    in.getDoubles(v);
    in.getDoubles(vHat);
    problem.restore(in);
    publish();
  }
}
