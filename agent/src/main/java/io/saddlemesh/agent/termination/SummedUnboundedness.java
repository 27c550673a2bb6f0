package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.tree.Summation;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.problem.Recession;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An {@link UnboundednessCheck} on plain sums. For the greatest rate of fading it counts the agents
 * at which any row fades, and for the last of the causes it counts the agents that give each.
 */
record SummedUnboundedness(UnboundednessCheck check) implements Summation {
  /** The slope, its size and the fading come before the counts of the causes. */
  private static final int CAUSES_FROM = 3;

  private static final int WIDTH = CAUSES_FROM + Recession.Cause.values().length;

  @Override
  public String subject() {
    return check.subject();
  }

  @Override
  public double[][] answer(double[][] question) {
    double[][] recessions = check.answer(question);
    double[] terms = new double[WIDTH * recessions.length];
    for (int k = 0; k < recessions.length; k++) {
      terms[k * WIDTH] = recessions[k][0];
      terms[k * WIDTH + 1] = recessions[k][1];
      terms[k * WIDTH + 2] = Math.signum(recessions[k][2]);
      terms[k * WIDTH + CAUSES_FROM + (int) recessions[k][3]] = 1;
    }
    return new double[][] {terms};
  }

  @Override
  public double[][] decide(double[][] question, double[][] total) {
    double[][] recessions = new double[question.length][];
    for (int k = 0; k < recessions.length; k++) {
      double[] sums = Arrays.copyOfRange(total[0], k * WIDTH, (k + 1) * WIDTH);
      int last = IntStream.range(CAUSES_FROM, WIDTH).filter(j -> sums[j] > 0).max().orElseThrow();
      recessions[k] = new double[] {sums[0], sums[1], sums[2], last - CAUSES_FROM};
    }
    return check.decide(question, recessions);
  }

  @Override
  public void save(StateWriter out) {
    check.save(out);
  }

  @Override
  public void restore(StateReader in) {
    check.restore(in);
  }
}
