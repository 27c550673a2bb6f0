package io.saddlemesh.protocol.result;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One agent's evaluation of a finished run.
 *
 * @param objective f_i at the reported x
 * @param violation the distance from the reported x to the agent's set
 * @param outputs named by-products, such as a generator's power; one value is written as a number
 * @param stepEpsilon the sum over all rounds of the step times the ε achieved
 * @param overruns the number of oracle calls that exceeded their budget
 * @param diagnosis a plain sentence on what is still off and what to try; empty if there is none
 * @param totals null unless this agent is the root, and the agents solve a programme
 */
public record Evaluation(
    double objective,
    double violation,
    Map<String, double[]> outputs,
    double stepEpsilon,
    long overruns,
    String diagnosis,
    @Nullable ProgramTotals totals) {
  public Evaluation(
      double objective,
      double violation,
      Map<String, double[]> outputs,
      double stepEpsilon,
      long overruns,
      String diagnosis) {
    this(objective, violation, outputs, stepEpsilon, overruns, diagnosis, null);
  }
}
