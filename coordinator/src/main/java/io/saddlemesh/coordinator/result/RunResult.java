package io.saddlemesh.coordinator.result;

import io.saddlemesh.common.Notes;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.result.Activity;
import io.saddlemesh.protocol.result.AnalysisResult;
import io.saddlemesh.protocol.result.Caveats;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.Inference;
import io.saddlemesh.protocol.result.ProgramTotals;
import io.saddlemesh.protocol.result.Sample;
import io.saddlemesh.protocol.result.Status;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of a run at its end.
 *
 * @param settings on the graph as it was at the end
 * @param root the agent at the top of the spanning tree
 * @param layout null if the run ended before the variables were agreed
 * @param answer null if the agents were not able to give their last state
 * @param activities in the graph's order
 * @param named the agents of the given graph, absent or not
 * @param coverage a sentence on the absent ones; empty if there are none
 * @param inputWarnings those about the files and the agents' offers
 * @param saddlePoint null if none is known
 */
public record RunResult(
    Status status,
    String explanation,
    RunSettings settings,
    Place.GraphStats graph,
    String root,
    @Nullable Layout layout,
    long rounds,
    long exchanges,
    SolverHistory solvers,
    @Nullable Answer answer,
    List<Activity> activities,
    Timing timing,
    List<String> named,
    String coverage,
    List<GraphChange> changes,
    List<String> inputWarnings,
    @Nullable SaddlePoint saddlePoint) {
  /** The paper's Δ at the last estimates. It is defined only while all agents take part. */
  public Optional<SaddlePoint.Suboptimality> suboptimality() {
    return saddlePoint == null || answer == null || !coverage.isEmpty()
        ? Optional.empty()
        : Optional.of(saddlePoint.judge(settings.graph(), answer.last()));
  }

  /** The table of coefficients, if the model asks for inference and the run has converged. */
  public Optional<CoefficientTable> coefficients() {
    return answer == null || answer.inference() == null || layout == null || layout.data() == null
        ? Optional.empty()
        : Optional.of(CoefficientTable.of(answer.inference(), answer.x(), layout.data()));
  }

  /**
   * Why the run gives no standard errors although it has converged; empty if there is no such
   * cause.
   */
  public String inferenceRefusal() {
    return answer == null || answer.inference() == null ? "" : answer.inference().refusal();
  }

  /** Whether the standard errors, or one of the analyses, were refused. */
  public boolean hasRefusal() {
    return !inferenceRefusal().isEmpty()
        || analyses().stream().anyMatch(each -> each.ending() == AnalysisResult.Ending.REFUSED);
  }

  public List<AnalysisResult> analyses() {
    return answer == null ? List.of() : answer.analyses();
  }

  /** Every warning of the run that the organiser knows. */
  public List<String> warnings() {
    return Notes.union(
        List.of(
            inputWarnings,
            changes.stream().map(GraphChange::describe).toList(),
            answer == null ? List.of() : answer.warnings(),
            List.of(coverage, caveats().warning())));
  }

  public Caveats caveats() {
    if (answer == null) {
      return Caveats.NONE;
    }
    byte[] own = answer.totals().map(ProgramTotals::variableDigits).orElse(new byte[0]);
    if (own.length > 0) {
      return new Caveats(own, "");
    }
    List<double[]> estimates = answer.last().stream().map(Sample::x).toList();
    return Accuracy.of(
        status.label(),
        answer.digits(),
        answer.x(),
        estimates,
        answer.disagreement(),
        settings.graph().isFixedAndUndirected());
  }

  /**
   * The one reported point, and each agent's last state and evaluation in the graph's order.
   *
   * @param digits the significant digits of x that a converged run vouches for; otherwise 0
   * @param bound a rigorous bound on the objective less its optimum; NaN if there is none
   * @param inference null unless the model asks for it and the run has converged
   * @param warnings those of the agents' verdict
   * @param analyses those of a study that has ended; otherwise empty
   */
  public record Answer(
      double[] x,
      int digits,
      double bound,
      List<Sample> last,
      List<Evaluation> evaluations,
      @Nullable Inference inference,
      List<String> warnings,
      List<AnalysisResult> analyses) {
    /** The sum of all f_i at x. */
    public double objective() {
      return totals()
          .map(ProgramTotals::objective)
          .orElseGet(() -> evaluations.stream().mapToDouble(Evaluation::objective).sum());
    }

    /** Empty unless the agents solved a programme. */
    public Optional<ProgramTotals> totals() {
      return evaluations.stream().map(Evaluation::totals).filter(Objects::nonNull).findFirst();
    }

    /** The distance from x to the farthest set. */
    public double violation() {
      return evaluations.stream().mapToDouble(Evaluation::violation).max().orElse(0);
    }

    /** The largest difference between x and an agent's own estimate, in any coordinate. */
    public double disagreement() {
      double largest = 0;
      for (Sample sample : last) {
        for (int j = 0; j < x.length; j++) {
          largest = Math.max(largest, Math.abs(sample.x()[j] - x[j]));
        }
      }
      return largest;
    }

    /** The sum of step times ε, over all agents and rounds. */
    public double stepEpsilon() {
      return evaluations.stream().mapToDouble(Evaluation::stepEpsilon).sum();
    }

    /** What the agents say is still off, which is the same for all that say anything. */
    public String diagnosis() {
      return evaluations.stream()
          .map(Evaluation::diagnosis)
          .filter(text -> !text.isEmpty())
          .findFirst()
          .orElse("");
    }

    public long work() {
      return last.stream().mapToLong(sample -> sample.figures().work()).sum();
    }

    public long overruns() {
      return evaluations.stream().mapToLong(Evaluation::overruns).sum();
    }
  }

  /** How long the run took, over all its starts. */
  public record Timing(
      double total, double rounds, List<Moment> timeline, List<Progress.Recovery> recoveries) {}

  /** The time at which every agent had reached a round. */
  public record Moment(long round, double seconds) implements Json.Tuple {}
}
