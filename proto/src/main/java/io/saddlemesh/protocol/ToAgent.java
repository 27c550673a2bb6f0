package io.saddlemesh.protocol;

import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.plan.TraceRule;
import io.saddlemesh.protocol.result.Caveats;
import io.saddlemesh.protocol.result.Status;
import java.util.List;

/** What the coordinator sends an agent. */
public sealed interface ToAgent {
  /** Turns a registration down for good. */
  record Refusal(String cause) implements ToAgent {}

  /**
   * Answers an enquiry.
   *
   * @param open false once the run is over, or has left the agent out for refusing its plan
   */
  record Invitation(long run, boolean open) implements ToAgent {}

  /** Asks for what a registration leaves out. Only a run without masks does. */
  record AskDisclosure() implements ToAgent {}

  /**
   * Opens a generation: the agent drops what it is doing and lists its checkpoints.
   *
   * @param view whose checkpoints those are: 0 until the graph changes, and then a random number
   * @param protocol the version that the coordinator speaks
   */
  record NewGeneration(long run, long generation, Privacy privacy, long view, int protocol)
      implements ToAgent {}

  /**
   * Starts the generation from a round that all hold, or begins the method again in a new view.
   *
   * @param addresses where the plan's neighbours are, in their order; empty for one with no port
   * @param root the agent at the top of the spanning tree; empty from a coordinator before 0.3.0
   * @param keys of all agents in the graph's order; empty unless the plan is masked
   * @param view new if it differs from the one announced
   * @param coverage a sentence on the agents that the run leaves out; empty if there are none
   * @param warnings the doubts about how the agents' offers fit together
   */
  record Start(
      long round,
      Plan plan,
      List<String> addresses,
      TraceRule trace,
      String root,
      List<MaskKey> keys,
      long view,
      String coverage,
      List<String> warnings)
      implements ToAgent {}

  /**
   * The round clock: run up to this round, and report there.
   *
   * @param checkpoint whether to save the state at that round
   * @param last whether to stop there
   * @param keepFrom the oldest checkpoint that may still be asked for
   */
  record Grant(long round, boolean checkpoint, boolean last, long keepFrom) implements ToAgent {}

  /** Asks a stopped agent for its evaluation, given the point and the solvers to be reported. */
  record Evaluate(double[] x, List<SolverAttempt> solvers) implements ToAgent {}

  /** Ends the run, whose number is 0 if the coordinator does not say it. */
  record Close(long run, Status status, String explanation, Caveats caveats) implements ToAgent {}

  /** A heartbeat, which wants an answer unless the nonce is 0. */
  record Ping(long nonce) implements ToAgent {}
}
