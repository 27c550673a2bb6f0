package io.saddlemesh.agent.admm;

import io.saddlemesh.agent.tree.PackedArrays;
import io.saddlemesh.agent.tree.Reduction;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Cholesky;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.protocol.plan.Place;
import java.util.Arrays;

/**
 * Safeguarded Anderson acceleration of ADMM. It helps where plain ADMM converges slowly, as on
 * linear programmes or under a metric that fits the problem badly.
 *
 * <p>The agents take snapshots of their edge variables at equal intervals, and pool the inner
 * products of the differences between snapshots. The root finds the affine combination of those
 * differences with the least norm. The agents apply it one interval later, which loses nothing
 * while the iteration is linear, and also extrapolate along the difference that remains. Plain ADMM
 * never increases its residual, so the agents undo a jump after which the residual has grown.
 */
@SuppressWarnings("EnumOrdinal") // Messages are arrays of numbers.
final class AndersonAcceleration implements Reduction {
  private static final int MEMORY = 10;
  private static final int FIRST_STEP = 30;
  private static final double RIDGE = 1e-10;

  /** The share of the latest difference's squared length that a jump must promise to get below. */
  private static final double PROMISE = 0.003;

  /** Differences this close, in squared relative length, are a steady drift. */
  private static final double STEADY = 1e-3;

  private static final double MOST_GROWTH = 1.05;
  private static final double MOST_SPIKE = 1e4;
  private static final double LONGEST_LEAD = 1e6;

  /** Snapshots lie this many times closer together than the run is long, and 4 rounds at least. */
  private static final int AGE = 100;

  /**
   * What the root asks. Answers give the residual, the residual after the jump and the overruns,
   * then any products.
   */
  private enum Order {
    SNAPSHOT,
    JUMP,
    CHECK,
    UNDO
  }

  private final ImplicitStep step;
  private final boolean affordable;
  private final int reduceRounds;

  // The root's state.
  private double[][] products = {};
  private double[][] pending = NOTHING;
  private long wait;
  private long stride = 1;
  private double lead = 2;
  private boolean led;
  private double residualBefore;

  AndersonAcceleration(ImplicitStep step, Place.GraphStats graph, int dimension) {
    this.step = step;
    affordable = isAffordable(graph, dimension);
    reduceRounds = Math.max(1, 2 * graph.height());
  }

  /** Whether the snapshots take little enough memory, for an average agent and for all. */
  private static boolean isAffordable(Place.GraphStats graph, int dimension) {
    double values = (double) dimension * graph.edges();
    return graph.agents() > 1 && values <= Math.min(2e6, 2e4 * graph.agents());
  }

  @Override
  public double[][] answer(double[][] question) {
    AndersonHistory history = step.history();
    Order order = Order.values()[(int) question[0][0]];
    double[] figures = {step.residual(), history.residualAfterJump(), step.overran() ? 1 : 0};
    if (order == Order.JUMP) {
      history.jump(question[1]);
    } else if (order == Order.UNDO) {
      history.undo();
    }
    boolean moved = order == Order.JUMP || order == Order.UNDO;
    return new double[][] {figures, moved ? new double[0] : history.take(step.metric(), MEMORY)};
  }

  @Override
  public double[][] merge(double[][] first, double[][] second) {
    return new double[][] {
      Vectors.plus(first[0], 1, second[0]), Vectors.plus(first[1], 1, second[1])
    };
  }

  @Override
  public double[][] decide(double[][] question, double[][] total) {
    if (step.steps() < FIRST_STEP || !affordable) {
      return NOTHING;
    }
    if (total.length > 0) {
      pending = next(Order.values()[(int) question[0][0]], total[0], total[1]);
      wait = pending[0][0] == Order.UNDO.ordinal() ? 1 : stride;
    }
    if (--wait > 0) {
      return NOTHING;
    }
    return pending.length == 0 ? ask(Order.SNAPSHOT) : pending;
  }

  private static double[][] ask(Order order, double... weights) {
    return new double[][] {{order.ordinal()}, weights};
  }

  private double[][] next(Order done, double[] figures, double[] latest) {
    double residual = figures[0];
    boolean overran = figures[2] > 0;
    if (done == Order.JUMP) {
      residualBefore = residual;
      return ask(Order.CHECK);
    }
    if (done == Order.CHECK && step.history().canUndo()) {
      // A drift that is led too far may bounce back, and leave only a spike in the residual to show
      // for it.
      boolean bounced = led && figures[1] > MOST_SPIKE * residualBefore;
      boolean worse = overran || bounced || !(residual <= MOST_GROWTH * residualBefore);
      lead = worse ? Math.max(2, lead / 16) : lead;
      if (worse) {
        return ask(Order.UNDO);
      }
    }
    remember(latest);
    double[] weights = overran ? new double[0] : weights();
    return weights.length == 0 ? ask(Order.SNAPSHOT) : ask(Order.JUMP, weights);
  }

  /** Slides the lower triangle of products on by one difference. */
  private void remember(double[] latest) {
    double[][] slid = new double[latest.length][];
    int dropped = products.length + 1 - latest.length;
    for (int k = 0; k < slid.length; k++) {
      slid[k] =
          k == slid.length - 1
              ? latest
              : Arrays.copyOfRange(products[k + dropped], dropped, k + dropped + 1);
    }
    products = slid;
    if (latest.length == 0) {
      stride = Math.max(1, Math.max(4, step.steps() / AGE) / reduceRounds);
    }
  }

  /** The weights of the differences in a jump; empty if none is worth making yet. */
  private double[] weights() {
    int count = products.length;
    int last = count - 1;
    if (count < 2 || !(products[last][last] > 0)) {
      return new double[0];
    }
    double size = products[last][last];
    double turn = size - 2 * products[last][last - 1] + products[last - 1][last - 1];
    double[] shares = shortestCombination();
    double left = 0;
    for (int k = 0; k < count; k++) {
      left += shares[k] * (2 * Vectors.dot(products[k], 0, shares, k) + products[k][k] * shares[k]);
    }
    boolean promising = left < PROMISE * size;
    boolean drifts = left > size / 4;
    if (!promising && count < MEMORY && !(drifts && turn < STEADY * size)) {
      return new double[0];
    }
    led = drifts;
    lead = drifts ? Math.min(LONGEST_LEAD, 4 * lead) : lead;
    double[] weights = new double[count];
    double earlier = 0;
    for (int k = 0; k < count; k++) {
      weights[k] = (drifts ? lead * shares[k] : 0) - earlier;
      earlier += shares[k];
    }
    return Vectors.isFinite(weights) ? weights : new double[0];
  }

  private double[] shortestCombination() {
    double[][] ridged = new double[products.length][];
    double[] ones = new double[products.length];
    for (int k = 0; k < ridged.length; k++) {
      ridged[k] = products[k].clone();
      ridged[k][k] *= 1 + RIDGE;
      ones[k] = 1;
    }
    double[] shares = new Cholesky(ridged).solve(ones);
    return Vectors.times(1 / Vectors.dot(shares, ones), shares);
  }

  @Override
  public void save(StateWriter out) {
    out.putDoubles(PackedArrays.join(products));
    out.putDoubles(PackedArrays.join(pending));
    out.putLong(wait);
    out.putLong(stride);
    out.putDouble(lead);
    out.putBoolean(led);
    out.putDouble(residualBefore);
  }

  @Override
  public void restore(StateReader in) {
    products = PackedArrays.split(in.getDoubles());
    pending = PackedArrays.split(in.getDoubles());
    wait = in.getLong();
    stride = in.getLong();
    lead = in.getDouble();
    led = in.getBoolean();
    residualBefore = in.getDouble();
  }
}
