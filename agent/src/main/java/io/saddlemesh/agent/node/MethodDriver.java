package io.saddlemesh.agent.node;

import io.saddlemesh.agent.method.Method;
import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.protocol.plan.TraceRule;
import io.saddlemesh.protocol.result.Sample;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Advances a method and samples it for the trace. It belongs to whichever thread is computing for
 * the agent, and the serial context reads it only in between.
 */
final class MethodDriver {
  private static final double[] WITHHELD = new double[0];

  /** The method's state after an exchange. */
  enum State {
    RUNNING,
    TERMINATED,
    DIVERGED
  }

  private final Method method;
  private final TraceRule trace;
  private final int phases;
  private long round;
  private int phase;
  private long nextTraced;
  private @Nullable Sample sample;
  private List<SolverAttempt> solvers;

  MethodDriver(Method method, TraceRule trace, long round) {
    this.method = method;
    this.trace = trace;
    this.round = round;
    phases = method.phases();
    solvers = List.copyOf(method.solvers());
    nextTraced = trace.after(round);
    sample = round == 0 ? sample(trace.vectors()) : null;
  }

  Method method() {
    return method;
  }

  long round() {
    return round;
  }

  /** The solvers' attempts at the end of the latest round. */
  List<SolverAttempt> solvers() {
    return solvers;
  }

  State step(double[][] messages) {
    method.receive(messages);
    if (++phase < phases) {
      return State.RUNNING;
    }
    phase = 0;
    round++;
    solvers = List.copyOf(method.solvers());
    if (!method.isFinite()) {
      return State.DIVERGED;
    }
    if (round == nextTraced) {
      nextTraced = trace.after(round);
      sample = sample(trace.vectors());
    }
    return method.verdict() == null ? State.RUNNING : State.TERMINATED;
  }

  /** Hands over the sample of the latest step, if its round is traced. */
  @Nullable Sample takeSample() {
    Sample taken = sample;
    if (taken != null) {
      sample = null;
    }
    return taken;
  }

  /** The state at the end of a run, which always holds the estimate. */
  Sample last() {
    return sample(true);
  }

  private Sample sample(boolean withX) {
    double[] x = withX ? method.x().clone() : WITHHELD;
    return new Sample(
        round, method.statistics(), x, trace.vectors() ? method.v().clone() : WITHHELD);
  }
}
