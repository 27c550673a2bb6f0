package io.saddlemesh.agent.method.textbook;

import io.saddlemesh.api.method.AgentContext;
import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.api.method.Inbox;

/**
 * PG-EXTRA for f = s + r: z⁺ = z + Wx − (x⁻ + Wx⁻)/2 − α(∇s(x) − ∇s(x⁻)), at first Wx − α∇s(x), and
 * x⁺ = prox_αr(z⁺).
 *
 * <p>Shi, Ling, Wu and Yin, "A proximal gradient algorithm for decentralized composite
 * optimization", IEEE Trans. Signal Process., 2015.
 */
public final class PgExtra implements DecentralizedMethod<PgExtra.State> {
  /**
   * The estimate, and what the last round leaves. Zeros in both give the first round's formula.
   *
   * @param carried z − (x⁻ + Wx⁻)/2
   * @param gradient ∇s(x⁻)
   */
  public record State(double[] x, double[] carried, double[] gradient) {}

  @Override
  public String name() {
    return "pg-extra";
  }

  @Override
  public State start(AgentContext agent, double[] x) {
    return new State(x, new double[x.length], new double[x.length]);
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
    double[] mixed = inbox.mix(0);
    double[] gradient = agent.smoothGradient(state.x());
    double step = agent.step();
    double[] z = new double[mixed.length];
    double[] carried = new double[mixed.length];
    for (int j = 0; j < z.length; j++) {
      z[j] = state.carried()[j] + mixed[j] - step * (gradient[j] - state.gradient()[j]);
      carried[j] = z[j] - (state.x()[j] + mixed[j]) / 2;
    }
    return new State(agent.nonsmoothProx(z, step), carried, gradient);
  }
}
