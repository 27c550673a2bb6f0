package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.tree.PackedArrays;
import io.saddlemesh.agent.tree.Summation;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.model.FitStatistics;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.sums.InferenceSums;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Pools what standard errors need, once the agents have certified an optimum. Every answer is a sum
 * over an agent's rows, and answers are merged by adding them entry by entry.
 *
 * <p>A question's first part names its {@link Stage}. Only totals reach the root's arithmetic, and
 * only its results come down again.
 */
@SuppressWarnings("EnumOrdinal") // Messages are arrays of numbers.
final class InferenceReduction implements Summation {
  private enum Stage {
    /** Asks for the sum of the rows, whose mean is the centre of the next sums. */
    CENTRE,
    /** Gives that centre, and asks for the {@link InferenceSums}. */
    SUMS,
    /** Gives the {@link FitStatistics}. */
    RESULT
  }

  private final ModelProblem model;
  private final Layout layout;
  private final Supplier<@Nullable Verdict> verdict;
  private double[] result = {};

  /** Takes the verdict as every agent knows it. */
  InferenceReduction(ModelProblem model, Layout layout, Supplier<@Nullable Verdict> verdict) {
    this.model = model;
    this.layout = layout;
    this.verdict = verdict;
  }

  /** The verdict. One of convergence is held back until it has its standard errors. */
  @Nullable Verdict verdict() {
    Verdict found = verdict.get();
    if (found == null || found.status() != Status.CONVERGED) {
      return found;
    }
    return result.length == 0
        ? null
        : found.with(
            Inferences.of(FitStatistics.of(PackedArrays.split(result)), model.spec(), layout));
  }

  private double[] optimum() {
    return Objects.requireNonNull(verdict.get()).x();
  }

  private static Stage stage(double[][] question) {
    return Stage.values()[(int) question[0][0]];
  }

  private static double[][] question(Stage stage, double... figures) {
    return new double[][] {{stage.ordinal()}, figures};
  }

  @Override
  public String subject() {
    return "inference";
  }

  @Override
  public double[][] answer(double[][] question) {
    return switch (stage(question)) {
      case CENTRE -> new double[][] {model.rowSums()};
      case SUMS -> model.inferenceSums(optimum(), question[1]).parts();
      case RESULT -> {
        result = question[1];
        yield NOTHING;
      }
    };
  }

  @Override
  public double[][] decide(double[][] question, double[][] total) {
    if (question.length == 0) {
      Verdict found = verdict.get();
      boolean due = found != null && found.status() == Status.CONVERGED && result.length == 0;
      return due ? question(Stage.CENTRE) : NOTHING;
    }
    return switch (stage(question)) {
      case CENTRE -> question(Stage.SUMS, model.centre(total[0]));
      case SUMS ->
          question(
              Stage.RESULT,
              PackedArrays.join(
                  model.statistics(optimum(), question[1], InferenceSums.of(total)).parts()));
      case RESULT -> NOTHING;
    };
  }

  @Override
  public void save(StateWriter out) {
    out.putDoubles(result);
  }

  @Override
  public void restore(StateReader in) {
    result = in.getDoubles();
  }
}
