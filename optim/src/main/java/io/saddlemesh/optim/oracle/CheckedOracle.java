package io.saddlemesh.optim.oracle;

import io.saddlemesh.api.function.Cut;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;

/**
 * Passes on only answers that are well formed and that agree with the latest few before them, as
 * those of a convex function must. Any other ends the run with a {@link RunFailedException}.
 */
public final class CheckedOracle implements Oracle {
  private static final int REMEMBERED = 8;

  /** The relative error that an answer may have without declaring it. */
  private static final double LEEWAY = 1e-9;

  private record Answer(double[] x, Cut cut) {}

  private final String name;
  private final Oracle oracle;
  private final Deque<Answer> recent = new ArrayDeque<>();

  /** Takes the words by which errors call the oracle. */
  public CheckedOracle(String name, Oracle oracle) {
    this.name = name;
    this.oracle = oracle;
  }

  @Override
  public Cut ask(double[] x, double budget) {
    Cut cut = checked(x, () -> oracle.ask(x.clone(), budget));
    if (recent.size() == REMEMBERED) {
      recent.removeFirst();
    }
    recent.addLast(new Answer(x.clone(), cut));
    return cut;
  }

  /** Also checks the answer against a lower bound on f(x) that older answers imply. */
  public Cut ask(double[] x, double budget, double atLeast) {
    Cut cut = ask(x, budget);
    double size = 0;
    for (Answer answer : recent) {
      size = Math.max(size, size(answer));
    }
    requireAtMost(atLeast, x, cut.value(), size + Math.abs(atLeast));
    return cut;
  }

  @Override
  public Cut peek(double[] x) {
    return checked(x, () -> oracle.peek(x.clone()));
  }

  private Cut checked(double[] x, Supplier<Cut> call) {
    Cut cut = wellFormed(x, UserCode.call(name, call));
    Answer answer = new Answer(x, cut);
    for (Answer other : recent) {
      requireBelow(other, answer);
      requireBelow(answer, other);
    }
    return cut;
  }

  private Cut wellFormed(double[] x, Cut cut) {
    if (!Double.isFinite(cut.value())) {
      throw fault("returned the value " + cut.value() + " at x = " + UserCode.show(x));
    }
    double[] subgradient = UserCode.vector(name, "subgradient", cut.subgradient(), x);
    if (!(cut.epsilon() >= -LEEWAY * size(new Answer(x, cut)))
        || Double.isInfinite(cut.epsilon())) {
      throw fault(
          "returned the ε "
              + Text.number(cut.epsilon(), 6)
              + " at x = "
              + UserCode.show(x)
              + "; it must be finite and not negative");
    }
    return new Cut(
        cut.value(), subgradient.clone(), Math.max(0, cut.epsilon()), Math.max(0, cut.work()));
  }

  private void requireBelow(Answer source, Answer target) {
    Cut cut = source.cut();
    double rise = Vectors.dot(cut.subgradient(), Vectors.minus(target.x(), source.x()));
    double size = size(source) + size(target) + Math.abs(rise);
    requireAtMost(cut.value() - cut.epsilon() + rise, target.x(), target.cut().value(), size);
  }

  private void requireAtMost(double promised, double[] x, double value, double size) {
    // The floor covers a function that is computed from numbers far larger than its value.
    if (promised - value > LEEWAY * size + 1e-12) {
      throw fault(
          "contradicts convexity: it gave the value "
              + Text.number(value, 12)
              + " at x = "
              + UserCode.show(x)
              + ", where its subgradient at another point implies at least "
              + Text.number(promised, 12)
              + ". The function is not convex, the subgradient is wrong, or the ε is too small");
    }
  }

  private static double size(Answer answer) {
    return Math.abs(answer.cut().value()) + Vectors.absDot(answer.cut().subgradient(), answer.x());
  }

  private RunFailedException fault(String what) {
    return new RunFailedException(name + " " + what);
  }

  @Override
  public void close() {
    oracle.close();
  }
}
