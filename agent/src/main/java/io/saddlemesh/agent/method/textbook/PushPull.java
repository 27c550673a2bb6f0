package io.saddlemesh.agent.method.textbook;

import io.saddlemesh.api.method.AgentContext;
import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.api.method.Inbox;

/**
 * Push-pull: x⁺ = R(x − αy) and y⁺ = Cy + ∇f(x⁺) − ∇f(x), where y starts at ∇f(x). The rows of R
 * and the columns of C sum to 1.
 *
 * <p>Pu, Shi, Xu and Nedić, "Push-pull gradient methods for distributed optimization in networks",
 * IEEE Trans. Automat. Control, 2021.
 */
public final class PushPull implements DecentralizedMethod<PushPull.State> {
  /** The estimate, the agent's share y of the sum of the gradients, and ∇f(x). */
  public record State(double[] x, double[] y, double[] gradient) {}

  @Override
  public String name() {
    return "push-pull";
  }

  @Override
  public boolean needsSmoothProblem() {
    return true;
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
    double[] x = agent.pull(inbox, 0);
    double[] direction = agent.pull(inbox, 1);
    double step = agent.step();
    for (int j = 0; j < x.length; j++) {
      x[j] -= step * direction[j];
    }
    double[] gradient = agent.subgradient(x);
    double[] y = agent.push(inbox, 1);
    for (int j = 0; j < y.length; j++) {
      y[j] += gradient[j] - state.gradient()[j];
    }
    return new State(x, y, gradient);
  }
}
