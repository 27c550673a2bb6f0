package io.saddlemesh.agent.tree;

import io.saddlemesh.common.Stateful;
import java.util.List;

/**
 * Carries the questions of a {@link QueryRunner} down the spanning tree, and the answers up. They
 * follow a body, which is what the method itself has to send.
 */
public interface AllReduce extends Stateful {
  /** The exchanges in a round. */
  int phases();

  /** The body of a message, followed by whatever is due to that neighbour in this exchange. */
  double[] message(int neighbour, double[] body);

  /** The kinds of value in that message, without those in its body. */
  List<Payload> contents(int neighbour);

  boolean fits(int neighbour, double[] message, int bodyLength);

  /** Ends an exchange, in which the runner may be asked to answer or to decide. */
  void receive(double[][] messages, int bodyLength);

  /** Whether the next {@link #receive} has nothing to merge, decide or answer. */
  boolean isIdle();
}
