package io.saddlemesh.agent.node.host;

import io.saddlemesh.agent.node.AgentNode;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.Signer;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import org.jspecify.annotations.Nullable;

/**
 * Where an agent runs: in memory, over gRPC or in a simulation. The host makes all calls to its
 * {@link AgentNode} one at a time, which is the agent's serial context.
 */
public interface AgentHost {
  /** A number that no other process of this agent has. */
  long instance();

  /** What neighbours dial; empty if the agent opens no port. */
  String address();

  /** A clock for statistics alone. It may be read from any thread. */
  long nanos();

  Link<ToCoordinator> dialCoordinator(Link.Listener<ToAgent> listener);

  Link<PeerMessage> dial(String neighbour, String address, Link.Listener<PeerMessage> listener);

  /** What signs for this agent; null without TLS. */
  default @Nullable Signer signer() {
    return null;
  }

  /** Bounds the values in a frame, so that a transport can refuse a longer one unread. */
  default void limitFrames(int values) {}

  /** Hands back the values of a received frame, which the agent will not read again. */
  default void release(double[] values) {}

  /** Does slow work outside the serial context, one job at a time, and then returns to it. */
  void compute(Runnable work, Runnable then);

  /** The same for disk work, which keeps its order and does not wait for {@link #compute}. */
  void store(Runnable work, Runnable then);

  AgentLog log();

  /** The agent is done, and its links are closed. */
  void exit(AgentExit exit);
}
