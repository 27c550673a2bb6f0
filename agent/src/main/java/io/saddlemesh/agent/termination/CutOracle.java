package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.tree.Reduction;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.problem.ProxStep;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the stop rule needs from the method that runs at one agent: its cuts and its metric. */
public interface CutOracle {
  /** The parts of the method that the root steers. */
  List<Reduction> reductions();

  /**
   * A certified cut of the agent's problem, whose slopes sum to about zero over all agents when the
   * method is near a solution.
   *
   * @param candidate the point on trial; empty if there is none yet
   * @return null if the method has not taken a step yet
   */
  @Nullable ProxStep cut(double[] candidate);

  /** The metric that all agents share; null while there is none. */
  @Nullable Metric metric();

  /** How many times stiffer than the problem's own curvature that metric is. */
  double stiffness();
}
