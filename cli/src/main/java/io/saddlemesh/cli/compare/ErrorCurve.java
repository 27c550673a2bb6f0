package io.saddlemesh.cli.compare;

import io.saddlemesh.agent.method.ForwardingMethod;
import io.saddlemesh.agent.method.Method;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.protocol.result.Verdict;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Measures every round of a run in this JVM, whichever rounds its trace keeps: the paper's residual
 * e = ‖x − x*‖/‖x(start) − x*‖ over all agents, and the bytes that neighbours exchange.
 */
final class ErrorCurve {
  /** Far beyond the overshoot of a run that recovers, such as the 2.75 of the paper's example. */
  private static final double BLOWN_UP = 1e3;

  private final double[] reference;
  private final double firstSquares;

  /** By round: Σ ‖x_i − x*‖² after it, and the bytes sent in it. */
  private final double[] squares;

  private final long[] bytes;

  private final @Nullable CurveSampler sampler;

  /** The sampler is null for a run that needs no curves. */
  ErrorCurve(Reference reference, int rounds, @Nullable CurveSampler sampler) {
    firstSquares = reference.squaresAtStart();
    this.reference = reference.x();
    this.sampler = sampler;
    squares = new double[rounds + 1];
    bytes = new long[rounds + 1];
  }

  /** The method of the agent with this index, made to report here. */
  Method measuring(int agent, Method method) {
    Measured measured = new Measured(agent, method);
    measured.report();
    return measured;
  }

  private final class Measured extends ForwardingMethod {
    private final int agent;
    private long exchanges;
    private long sent;
    private long sentBefore;

    Measured(int agent, Method method) {
      super(method);
      this.agent = agent;
    }

    @Override
    public double[] message(int neighbour) {
      double[] message = super.message(neighbour);
      sent += bytes(neighbour, message);
      return message;
    }

    @Override
    public void receive(double[][] messages) {
      super.receive(messages);
      if (++exchanges % phases() == 0) {
        report();
      }
    }

    void report() {
      int round = (int) (exchanges / phases());
      Verdict verdict = verdict();
      double[] x = verdict != null && verdict.x().length > 0 ? verdict.x() : x();
      add(round, x, sent - sentBefore);
      sentBefore = sent;
      boolean last = verdict != null || round == squares.length - 1;
      if (sampler != null && (last || CurveSampler.samples(round))) {
        CurveSampler.Reading reading =
            new CurveSampler.Reading(round, exchanges, sent, oracleCalls(), x.clone());
        sampler.add(agent, reading, ErrorCurve.this::error);
      }
    }
  }

  List<CurveSampler.Point> points() {
    return sampler == null ? List.of() : sampler.points();
  }

  private synchronized void add(int round, double[] x, long count) {
    squares[round] += Vectors.squaredDistance(x, reference);
    bytes[round] += count;
  }

  /** If all agents start at the reference, this is the distance itself. */
  synchronized double error(int round) {
    return Math.sqrt(squares[round] / (firstSquares > 0 ? firstSquares : 1));
  }

  /**
   * Whether the error is far above its start, and has grown tenfold in the second half of the run.
   */
  boolean isDiverging(int last) {
    return error(last) > BLOWN_UP && error(last) >= 10 * error(last / 2);
  }

  /** The round from which the error stays within an accuracy until the last; empty if none. */
  OptionalInt settledAt(double accuracy, int last) {
    int round = last + 1;
    while (round > 0 && error(round - 1) <= accuracy) {
      round--;
    }
    return round > last ? OptionalInt.empty() : OptionalInt.of(round);
  }

  /** The payload that all agents have sent by the end of a round, lost messages included. */
  synchronized long bytesThrough(int round) {
    return Arrays.stream(bytes, 0, round + 1).sum();
  }
}
