package io.saddlemesh.protocol;

import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.result.Activity;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.Sample;
import io.saddlemesh.protocol.result.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an agent sends the coordinator. */
public sealed interface ToCoordinator {
  /** The version of the protocol that this program speaks; see {@link ProtocolVersions}. */
  int PROTOCOL = ProtocolVersions.THIRD;

  /** A message that counts only in the generation in which it was made. */
  sealed interface InGeneration extends ToCoordinator {
    long generation();
  }

  /**
   * Opens a link.
   *
   * @param instance tells this process from another with the same name
   * @param address what neighbours dial; empty if the agent opens no port
   * @param generation the latest that the agent has heard of
   * @param fingerprint from protocol 2 on it is empty, and follows in a {@link Disclosure}
   * @param acceptedMetric the most revealing metric that the agent accepts; null for any
   */
  record Register(
      int protocol,
      String agent,
      long instance,
      String address,
      long generation,
      String fingerprint,
      Offer offer,
      @Nullable MetricKind acceptedMetric)
      implements ToCoordinator {
    /** The registration with what it left out. */
    public Register with(Disclosure more) {
      return new Register(
          protocol,
          agent,
          instance,
          address,
          generation,
          more.fingerprint(),
          offer.withDroppedRows(more.droppedRows()),
          acceptedMetric);
    }
  }

  /** Opens a standing agent's link, and asks which run the coordinator has. */
  record Enquiry(String agent) implements ToCoordinator {}

  /** Completes a registration, once the agent knows that the run is not masked. */
  record Disclosure(String fingerprint, boolean droppedRows) implements ToCoordinator {}

  /** Opens a link in place of a registration, and says why the agent exits without one. */
  record CannotStart(String agent, StartFault fault) implements ToCoordinator {}

  /**
   * Answers a new generation with the rounds of the run's whole checkpoints, and if it is masked
   * with a fresh key.
   */
  record CheckpointList(
      long generation, List<Long> rounds, boolean otherRuns, @Nullable MaskKey key)
      implements InGeneration {}

  /**
   * Says that all samples up to {@code round} are sent. The round is -1 before the first.
   *
   * @param solvers the attempts up to that round; empty except from the root of the spanning tree
   */
  record Report(
      long generation,
      long round,
      List<Sample> samples,
      Activity activity,
      List<SolverAttempt> solvers)
      implements InGeneration {}

  /** Says that a checkpoint is on disk. */
  record Saved(long generation, long round) implements InGeneration {}

  /** Says that a round left a NaN or an overflow. It precedes the report of that round. */
  record Diverged(long generation, long round) implements InGeneration {}

  /** Gives the last state, after the last grant or with the agents' own verdict. */
  record Stopped(long generation, Sample last, @Nullable Verdict verdict) implements InGeneration {}

  /** Answers a request to evaluate. */
  record Evaluated(long generation, Evaluation evaluation) implements InGeneration {}

  /** Answers a ping. */
  record Pong(long nonce) implements ToCoordinator {}

  /** Says why the agent cannot go on, which ends the run. */
  record Failure(String cause) implements ToCoordinator {}

  /** Says that the agent is exiting. */
  record Leaving() implements ToCoordinator {}
}
