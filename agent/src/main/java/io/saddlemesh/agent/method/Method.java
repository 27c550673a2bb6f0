package io.saddlemesh.agent.method;

import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.protocol.result.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One agent's side of a method: neighbours' messages in, new state and next messages out.
 *
 * <p>A round is one or more exchanges, its phases. In each, every agent sends one message to every
 * neighbour and then receives one from each. A method is saved, and has its figures read, only
 * between rounds, and reading them never changes later iterates. It throws {@link
 * RunFailedException} when an oracle fails.
 */
public interface Method extends Stateful {
  /** The number of exchanges in every round. */
  int phases();

  /**
   * The message for a neighbour in the current exchange. The array stays unchanged until {@link
   * #receive} has been called twice more, so two buffers used in turn are enough.
   */
  double[] message(int neighbour);

  /**
   * The bytes at which the current {@link #message} for a neighbour is counted: 8 for each value,
   * unless the method declares another size.
   */
  default long bytes(int neighbour, double[] message) {
    return (long) Double.BYTES * message.length;
  }

  /** The kinds of figure in that message. */
  List<Payload> contents(int neighbour);

  /** Whether a neighbour's message has the right shape for the current exchange. */
  boolean fits(int neighbour, double[] message);

  /** The most values that any message of this run can hold. */
  int longestMessage();

  /** Ends the current exchange, keeping and changing none of the arrays. */
  void receive(double[][] messages);

  /** The agent's estimate, valid until the next {@link #receive}. */
  double[] x();

  /** The agent's multiplier, valid until the next {@link #receive}. */
  double[] v();

  /** Whether the state is free of NaN and overflow. It is asked after every round. */
  boolean isFinite();

  RoundStatistics statistics();

  /**
   * The subgradients, gradients and proximal steps asked for in a run that was never restored; −1
   * for a method that reads its problem in other ways too.
   */
  default long oracleCalls() {
    return -1;
  }

  /** The agents' conclusion, which appears at all of them at the end of the same round. */
  @Nullable Verdict verdict();

  /**
   * The solvers that the method has tried so far, in order. The list is empty except at the root of
   * the spanning tree, and for a method that is its own solver.
   */
  default List<SolverAttempt> solvers() {
    return List.of();
  }

  /** Accounts for the run, given the point that will be reported. It changes no later iterate. */
  Evaluation evaluate(double[] x);

  /** What stays with the party at the end of a programme; null for other problems. */
  default @Nullable ProgramSolution solution() {
    return null;
  }

  /** Whether the next {@link #receive} takes microseconds and never blocks. */
  boolean isLight();
}
