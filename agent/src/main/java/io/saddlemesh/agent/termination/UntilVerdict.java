package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.tree.Reduction;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.protocol.result.Verdict;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A reduction that asks nothing more once there is a verdict, while the rounds go on. */
record UntilVerdict(Reduction reduction, Supplier<@Nullable Verdict> verdict) implements Reduction {
  @Override
  public String subject() {
    return reduction.subject();
  }

  @Override
  public double[][] opening() {
    return reduction.opening();
  }

  @Override
  public double[][] answer(double[][] question) {
    return reduction.answer(question);
  }

  @Override
  public double[][] merge(double[][] first, double[][] second) {
    return reduction.merge(first, second);
  }

  @Override
  public double[][] decide(double[][] question, double[][] total) {
    return verdict.get() == null ? reduction.decide(question, total) : NOTHING;
  }

  @Override
  public void save(StateWriter out) {
    reduction.save(out);
  }

  @Override
  public void restore(StateReader in) {
    reduction.restore(in);
  }
}
