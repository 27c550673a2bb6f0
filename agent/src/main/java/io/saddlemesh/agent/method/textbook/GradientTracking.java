package io.saddlemesh.agent.method.textbook;

import io.saddlemesh.api.method.AgentContext;
import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.api.method.Inbox;

/**
 * Gradient tracking (DIGing): x⁺ = Wx − αy and y⁺ = Wy + ∇f(x⁺) − ∇f(x), where y starts at ∇f(x).
 *
 * <p>Nedić, Olshevsky and Shi, "Achieving geometric convergence for distributed optimization over
 * time-varying graphs", SIAM J. Optim., 2017.
 */
public final class GradientTracking implements DecentralizedMethod<GradientTracking.State> {
  /** The estimate, the estimate y of the agents' mean gradient, and ∇f(x). */
  public record State(double[] x, double[] y, double[] gradient) {}

  @Override
  public String name() {
    return "gradient-tracking";
  }

  @Override
  public boolean needsSmoothProblem() {
    return true;
  }

  @Override
  public boolean takesGraphSequences() {
    return true;
  }

  @Override
  public State start(AgentContext agent, double[] x) {
    double[] gradient = agent.subgradient(x);
    return new State(x, gradient, gradient);
  }

  @Override
  public double[] x(State state) {
    return state.x();
  }

  @Override
  public double[][] message(State state) {
    return new double[][] {state.x(), state.y()};
  }

  @Override
  public State update(AgentContext agent, State state, Inbox inbox) {
    double[] x = inbox.mix(0);
    double step = agent.step();
    for (int j = 0; j < x.length; j++) {
      x[j] -= step * state.y()[j];
    }
    double[] gradient = agent.subgradient(x);
    double[] y = inbox.mix(1);
    for (int j = 0; j < y.length; j++) {
      y[j] += gradient[j] - state.gradient()[j];
    }
    return new State(x, y, gradient);
  }
}
