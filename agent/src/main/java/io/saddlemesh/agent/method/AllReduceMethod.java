package io.saddlemesh.agent.method;

import io.saddlemesh.agent.tree.AllReduce;
import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.agent.tree.QueryRunner;
import io.saddlemesh.protocol.result.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A method whose messages carry only the all-reduces of one algorithm on sums, and are empty
 * otherwise. The agent has no estimate of its own to exchange, and reports no objective.
 */
public abstract class AllReduceMethod implements Method {
  private static final double[] NO_BODY = {};

  /** The agent's part in the algorithm. */
  protected abstract QueryRunner runner();

  protected abstract AllReduce allReduce();

  @Override
  public final int phases() {
    return allReduce().phases();
  }

  @Override
  public final double[] message(int neighbour) {
    return allReduce().message(neighbour, NO_BODY);
  }

  @Override
  public final List<Payload> contents(int neighbour) {
    return allReduce().contents(neighbour);
  }

  @Override
  public final boolean fits(int neighbour, double[] message) {
    return allReduce().fits(neighbour, message, 0);
  }

  @Override
  public final void receive(double[][] messages) {
    allReduce().receive(messages, 0);
  }

  /** A solver takes no step that is not finite; it gives up instead. */
  @Override
  public final boolean isFinite() {
    return true;
  }

  @Override
  public final @Nullable Verdict verdict() {
    return runner().verdict();
  }

  @Override
  public final boolean isLight() {
    return allReduce().isIdle();
  }
}
