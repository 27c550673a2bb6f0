package io.saddlemesh.agent.method.textbook;

import io.saddlemesh.api.method.AgentContext;
import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.api.method.Inbox;

/**
 * The distributed projected subgradient method: z = Wx and x⁺ = P_X[z − α·g(z)].
 *
 * <p>Nedić, Ozdaglar and Parrilo, "Constrained consensus and optimization in multi-agent networks",
 * IEEE Trans. Automat. Control, 2010.
 */
public final class Subgradient implements DecentralizedMethod<Subgradient.State> {
  /** The estimate. */
  public record State(double[] x) {}

  @Override
  public String name() {
    return "subgradient";
  }

  @Override
  public boolean takesGraphSequences() {
    return true;
  }

  @Override
  public State start(AgentContext agent, double[] x) {
    return new State(x);
  }

  @Override
  public double[] x(State state) {
    return state.x();
  }

  @Override
  public double[][] message(State state) {
    return new double[][] {state.x()};
  }

  @Override
  public State update(AgentContext agent, State state, Inbox inbox) {
    double[] z = inbox.mix(0);
    double[] g = agent.subgradient(z);
    double step = agent.step();
    for (int j = 0; j < z.length; j++) {
      z[j] -= step * g[j];
    }
    return new State(agent.project(z));
  }
}
