package io.saddlemesh.agent.method.textbook;

import io.saddlemesh.api.method.AgentContext;
import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.api.method.Inbox;

/**
 * A primal-dual ε-subgradient method for a fixed directed graph: x̂ = π·Lx, x⁺ = P_X[x − α(g + x̂ +
 * v)] and v⁺ = v + α·x̂, where v starts at 0. L is the Laplacian of the incoming edges, and π its
 * left null vector, which keeps the sum of the agents' v at 0.
 *
 * <p>It is equation (4) of Zhu and Tang (J. Syst. Sci. Complex., 2023) with v in the place of Lv.
 * It is an experiment: no proof of its convergence is known to us.
 */
public final class PdDirected implements DecentralizedMethod<PdDirected.State> {
  /** The estimate and the multiplier. */
  public record State(double[] x, double[] v) {}

  @Override
  public String name() {
    return "pd-directed";
  }

  @Override
  public boolean takesDirectedGraphs() {
    return true;
  }

  @Override
  public State start(AgentContext agent, double[] x) {
    return new State(x, new double[x.length]);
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
    double[] x = state.x().clone();
    double[] v = state.v().clone();
    double[] g = agent.subgradient(x);
    double step = agent.step();
    double pi = agent.balancingWeight();
    for (int j = 0; j < x.length; j++) {
      double laplacian = 0;
      for (Inbox.Received neighbour : inbox.neighbours()) {
        laplacian += neighbour.edgeWeight() * (x[j] - neighbour.vectors()[0][j]);
      }
      x[j] -= step * (g[j] + pi * laplacian + v[j]);
      v[j] += step * pi * laplacian;
    }
    return new State(agent.project(x), v);
  }
}
