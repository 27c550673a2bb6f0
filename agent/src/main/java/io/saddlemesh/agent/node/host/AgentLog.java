package io.saddlemesh.agent.node.host;

/** Tells an agent's operator what is going on. */
public interface AgentLog {
  /** Something is wrong, though the agent goes on. */
  void warn(String line);

  /** Something ordinary has happened. */
  default void info(String line) {}
}
