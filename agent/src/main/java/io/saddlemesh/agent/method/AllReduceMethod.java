package io.saddlemesh.agent.method;

import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.agent.tree.TreeAllReduce;
import java.util.List;

/** A method whose messages hold all-reduces, and no estimate. */
public abstract class AllReduceMethod implements Method {
  private static final double[] NO_BODY = {};

  protected abstract TreeAllReduce allReduce();

  @Override
  public final int phases() {
    return 1;
  }

  @Override
  public final double[] message(int neighbour) {
    return allReduce().message(neighbour, NO_BODY);
  }

  @Override
  public final List<Payload> contents(int neighbour) {
    return allReduce().contents(neighbour, List.of());
  }

  @Override
  public final boolean fits(int neighbour, double[] message) {
    return allReduce().fits(neighbour, message, 0);
  }

  @Override
  public void receive(double[][] messages) {
    allReduce().receive(messages, 0);
  }
}
