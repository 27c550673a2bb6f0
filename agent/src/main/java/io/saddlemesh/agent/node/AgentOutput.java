package io.saddlemesh.agent.node;

import io.saddlemesh.common.RunFailedException;

/** What an agent's owner keeps of a run. A failure to write is a {@link RunFailedException}. */
public interface AgentOutput {
  /** Keeps nothing. */
  AgentOutput NONE = result -> {};

  /** Replaces the owner's copy of the result. It is called outside the serial context. */
  void keep(AgentExit result);
}
