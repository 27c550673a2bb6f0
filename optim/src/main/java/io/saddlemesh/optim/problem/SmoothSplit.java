package io.saddlemesh.optim.problem;

import java.util.function.UnaryOperator;

/**
 * A problem as s + r, for proximal gradient steps. The two parts may share state with the whole.
 *
 * @param gradient gives ∇s in a fresh array
 * @param rest r over the problem's set, which has warm starts of its own to save, and is not closed
 */
public record SmoothSplit(UnaryOperator<double[]> gradient, LocalProblem rest) {
  /** The split with s = 0. */
  public static SmoothSplit none(LocalProblem whole) {
    return new SmoothSplit(x -> new double[x.length], whole);
  }
}
