package io.saddlemesh.agent.method.paper;

import io.saddlemesh.agent.method.Method;

/** One of the paper's methods. It never reaches a verdict by itself. */
public interface PaperMethod extends Method {
  /**
   * v̂_i = Σ a_ij (v_i − v_j) as of the latest exchange of (x, v), valid until the next {@link
   * #receive}. These sum to zero over the agents, and at a saddle point −v̂_i is a subgradient of
   * f_i plus a normal of X_i.
   */
  double[] multiplier();

  /** The number of updates done so far. */
  long rounds();
}
