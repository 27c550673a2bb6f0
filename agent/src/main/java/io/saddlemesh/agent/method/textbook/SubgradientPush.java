package io.saddlemesh.agent.method.textbook;

import io.saddlemesh.api.method.AgentContext;
import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.api.method.Inbox;

/**
 * Subgradient-push: w = Cu, m⁺ = Cm, x = w/m⁺ and u⁺ = w − α·g(x), where u starts at the first
 * estimate and m at 1. The columns of C sum to 1.
 *
 * <p>Nedić and Olshevsky, "Distributed optimization over time-varying directed graphs", IEEE Trans.
 * Automat. Control, 2015.
 */
public final class SubgradientPush implements DecentralizedMethod<SubgradientPush.State> {
  /** The estimate, and the numerator u and the weight m of the push-sum. */
  public record State(double[] x, double[] u, double m) {}

  @Override
  public String name() {
    return "subgradient-push";
  }

  @Override
  public boolean takesSets() {
    return false;
  }

  @Override
  public boolean takesDirectedGraphs() {
    return true;
  }

  @Override
  public boolean takesGraphSequences() {
    return true;
  }

  @Override
  public State start(AgentContext agent, double[] x) {
    return new State(x, x, 1);
  }

  @Override
  public double[] x(State state) {
    return state.x();
  }

  @Override
  public double[][] message(State state) {
    return new double[][] {state.u(), {state.m()}};
  }

  @Override
  public State update(AgentContext agent, State state, Inbox inbox) {
    double[] w = agent.push(inbox, 0);
    double m = agent.push(inbox, 1)[0];
    double[] x = new double[w.length];
    for (int j = 0; j < x.length; j++) {
      x[j] = w[j] / m;
    }
    double[] g = agent.subgradient(x);
    double step = agent.step();
    for (int j = 0; j < w.length; j++) {
      w[j] -= step * g[j];
    }
    return new State(x, w, m);
  }
}
