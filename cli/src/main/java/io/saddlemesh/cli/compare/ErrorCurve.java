package io.saddlemesh.cli.compare;

import io.saddlemesh.agent.method.ForwardingMethod;
import io.saddlemesh.agent.method.Method;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.protocol.result.Verdict;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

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

  /** The starts are the file's, since a method's first state may already hold a step. */
  ErrorCurve(double[] reference, List<double[]> starts, int rounds) {
    firstSquares = starts.stream().mapToDouble(x -> Vectors.squaredDistance(x, reference)).sum();
    this.reference = reference;
    squares = new double[rounds + 1];
    bytes = new long[rounds + 1];
  }

  /** One agent's method, made to report here. */
  Method measuring(Method method) {
    add(0, method.x(), 0);
    return new ForwardingMethod(method) {
      private int exchanges;
      private int round;
      private long sent;

      @Override
      public double[] message(int neighbour) {
        double[] message = super.message(neighbour);
        sent += bytes(neighbour, message);
        return message;
      }

      @Override
      public void receive(double[][] messages) {
        super.receive(messages);
        if (++exchanges == phases()) {
          Verdict verdict = verdict();
          add(++round, verdict != null && verdict.x().length > 0 ? verdict.x() : x(), sent);
          exchanges = 0;
          sent = 0;
        }
      }
    };
  }

  private synchronized void add(int round, double[] x, long count) {
    squares[round] += Vectors.squaredDistance(x, reference);
    bytes[round] += count;
  }

  /** If all agents start at the reference, this is the distance itself, as on the page. */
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
