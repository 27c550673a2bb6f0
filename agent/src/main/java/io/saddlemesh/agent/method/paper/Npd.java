package io.saddlemesh.agent.method.paper;

import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Plan;
import java.util.List;

/**
 * Equation (16): the step of pd divided by max(c, δ), where δ is the largest ‖T‖ in the network.
 *
 * <p>After the exchange of (x, v), δ spreads by max-consensus in D − 1 further exchanges, where D
 * is the graph's diameter plus one.
 */
public final class Npd extends PrimalDual {
  private final int phases;
  private final double floor;
  private final double[][] deltas = new double[2][1];
  private int phase;

  public Npd(Plan plan, LocalProblem problem, double[] start) {
    super(plan, problem, start);
    phases = plan.method().traits().phases().applyAsInt(plan.place().graph().diameter());
    floor = plan.method().values().get(MethodSpec.FLOOR);
  }

  @Override
  public int phases() {
    return phases;
  }

  @Override
  public double[] message(int neighbour) {
    return phase == 0 ? super.message(neighbour) : deltas[phase & 1];
  }

  @Override
  public List<Payload> contents(int neighbour) {
    return phase == 0 ? super.contents(neighbour) : List.of(Payload.clear("largest-norm", 1));
  }

  @Override
  public void receive(double[][] messages) {
    double delta;
    if (phase == 0) {
      computeDirection(messages);
      delta = length();
    } else {
      delta = deltas[phase & 1][0];
      for (double[] theirs : messages) {
        delta = Math.max(delta, theirs[0]);
      }
    }
    if (++phase < phases) {
      deltas[phase & 1][0] = delta;
    } else {
      phase = 0;
      advance(Math.max(floor, delta));
    }
  }
}
