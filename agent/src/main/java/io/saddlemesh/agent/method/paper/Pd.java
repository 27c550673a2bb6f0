package io.saddlemesh.agent.method.paper;

import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.Plan;

/** Equation (4): x ← P[x − α(g + x̂ + v̂)] and v ← v + αx̂, in one exchange. */
public final class Pd extends PrimalDual {
  public Pd(Plan plan, LocalProblem problem, double[] start) {
    super(plan, problem, start);
  }

  @Override
  public int phases() {
    return 1;
  }

  @Override
  public void receive(double[][] messages) {
    computeDirection(messages);
    advance(1);
  }
}
