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

/** A method that is another one, but for what a subclass overrides. */
public abstract class ForwardingMethod implements Method, Stateful.OfParts {
  protected final Method inner;

  protected ForwardingMethod(Method inner) {
    this.inner = inner;
  }

  @Override
  public int phases() {
    return inner.phases();
  }

  @Override
  public double[] message(int neighbour) {
    return inner.message(neighbour);
  }

  @Override
  public long bytes(int neighbour, double[] message) {
    return inner.bytes(neighbour, message);
  }

  @Override
  public List<Payload> contents(int neighbour) {
    return inner.contents(neighbour);
  }

  @Override
  public boolean fits(int neighbour, double[] message) {
    return inner.fits(neighbour, message);
  }

  @Override
  public int longestMessage() {
    return inner.longestMessage();
  }

  @Override
  public void receive(double[][] messages) {
    inner.receive(messages);
  }

  @Override
  public double[] x() {
    return inner.x();
  }

  @Override
  public double[] v() {
    return inner.v();
  }

  @Override
  public boolean isFinite() {
    return inner.isFinite();
  }

  @Override
  public long oracleCalls() {
    return inner.oracleCalls();
  }

  @Override
  public RoundStatistics statistics() {
    return inner.statistics();
  }

  @Override
  public @Nullable Verdict verdict() {
    return inner.verdict();
  }

  @Override
  public List<SolverAttempt> solvers() {
    return inner.solvers();
  }

  @Override
  public Evaluation evaluate(double[] x) {
    return inner.evaluate(x);
  }

  @Override
  public @Nullable ProgramSolution solution() {
    return inner.solution();
  }

  @Override
  public boolean isLight() {
    return inner.isLight();
  }

  @Override
  public List<Stateful> parts() {
    return List.of(inner);
  }
}
