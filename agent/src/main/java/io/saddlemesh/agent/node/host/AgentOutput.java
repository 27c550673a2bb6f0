package io.saddlemesh.agent.node.host;

/** What an agent's owner keeps of a run. A failure to write throws. */
public interface AgentOutput {
  /** Keeps nothing. */
  AgentOutput NONE =
      new AgentOutput() {
        @Override
        public void keep(AgentExit result) {}

        @Override
        public void audit(String event, Record details) {}
      };

  /** Hears which run the coordinator holds, or 0 if it refuses the agent without saying. */
  default void onRun(long run) {}

  /** Replaces the owner's copy of the result. It is called outside the serial context. */
  void keep(AgentExit result);

  /** Appends an entry to the audit log, and returns when it is on disk. */
  void audit(String event, Record details);
}
