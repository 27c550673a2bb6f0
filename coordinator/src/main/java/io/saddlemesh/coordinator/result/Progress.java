package io.saddlemesh.coordinator.result;

import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.protocol.result.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An immutable view of a run for people and monitors.
 *
 * @param status null until the run has ended
 * @param round the round that every agent has reached
 * @param latest the statistics of the last traced round: objective and work summed over the agents,
 *     the others at their largest; null before the first
 * @param waiting who holds the run up, and why; empty while it moves
 * @param agents in the graph's order
 */
public record Progress(
    @Nullable Status status,
    long round,
    long exchanges,
    double seconds,
    @Nullable RoundStatistics latest,
    SolverHistory solvers,
    String waiting,
    List<Agent> agents,
    List<Recovery> recoveries,
    List<GraphChange> changes) {
  /** What an agent is doing, with the likeliest causes of a standstill first. */
  public enum State {
    NEVER_REGISTERED,
    DISCONNECTED,
    FROZEN,
    COMPUTING,
    LINK_DOWN,
    RUNNING,
    FINISHED,
    ABSENT
  }

  /** One agent, with the neighbours to which its link is down. */
  public record Agent(
      String name,
      State state,
      long round,
      List<String> linksDown,
      long bytesSent,
      double secondsComputing,
      double secondsWaiting) {}

  /** A return from round {@code from} to a checkpoint at round {@code to}. */
  public record Recovery(double seconds, long from, long to, String cause) {}
}
