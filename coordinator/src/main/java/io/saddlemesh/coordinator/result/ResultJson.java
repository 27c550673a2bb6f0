package io.saddlemesh.coordinator.result;

import io.saddlemesh.protocol.layout.Offer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The content of result.json, for its writer and all its readers. Each component is a key of the
 * file, by the rules of {@link Json}, so a new key is a new component and a renamed one breaks the
 * format.
 *
 * @param coverage a sentence on the agents that were left out, if any were
 * @param warnings every warning of the run; absent before 0.3.0
 * @param parameters the method's own, then {@code tolerance} and {@code max_rounds}
 * @param solver the one that gave the answer; absent before 0.3.0, as are the next two
 * @param gaveUp the other solvers that were tried or do not apply
 * @param digits the significant digits of x that a converged run vouches for
 * @param suboptimality the paper's Δ, in a run with inexact oracles on one machine
 * @param agents those that the result covers, by name, in the graph's order
 */
public record ResultJson(
    long version,
    String status,
    String explanation,
    Optional<String> coverage,
    Optional<List<String>> warnings,
    String method,
    Map<String, @Nullable Object> parameters,
    Optional<String> solver,
    Optional<Long> iterations,
    Optional<List<SolverHistory.GaveUp>> gaveUp,
    long rounds,
    long exchanges,
    List<String> variables,
    double[] reference,
    @Nullable Model model,
    Optional<ProgramJson> program,
    double[] x,
    Optional<Long> digits,
    Optional<CoefficientTable> inference,
    Optional<List<StudyFiles.Entry>> analyses,
    double objective,
    double bound,
    double violation,
    double disagreement,
    Optional<Epsilon> epsilon,
    Optional<SaddlePoint.Suboptimality> suboptimality,
    Optional<Long> work,
    @Nullable Seconds seconds,
    List<RunResult.Moment> timeline,
    List<Progress.Recovery> recoveries,
    Optional<List<GraphChange>> changes,
    @Nullable Network graph,
    Map<String, AgentResult> agents,
    @Nullable Provenance provenance) {
  /** The first keys, which every version of the format has. */
  public record Header(long version, String status) {}

  /**
   * What prediction needs beside the coefficients.
   *
   * @param outcome the columns that say what was fitted, by their keys under {@code data}
   * @param positive the name of the positive class
   * @param positives its labels, if it has several
   * @param classes those of a multinomial model that have variables
   */
  public record Model(
      Map<String, String> settings,
      Optional<Map<String, String>> outcome,
      boolean indexed,
      Optional<Long> firstIndex,
      String positive,
      Optional<List<String>> positives,
      String negative,
      Optional<List<String>> missingValues,
      Optional<Map<String, List<String>>> missingByColumn,
      Optional<Boolean> exactSpelling,
      List<Offer.Column> columns,
      Optional<String> exposure,
      Optional<List<String>> classes,
      Optional<String> baselineClass) {}

  /** The sum of step times ε over all agents and rounds, and the oracle calls over budget. */
  public record Epsilon(double stepSum, long overruns) {}

  /** The time of the whole run, and of its rounds. */
  public record Seconds(double total, double rounds) {}

  /**
   * The communication graph at the end.
   *
   * @param root the agent at the top of the spanning tree; absent before 0.3.0
   * @param names of all agents, if some are absent
   */
  public record Network(
      long diameter,
      Optional<String> root,
      List<NamedEdge> edges,
      Optional<List<String>> names,
      Optional<Boolean> directed,
      Optional<Long> sequenceLength) {}

  /** An edge between two agents. */
  public record NamedEdge(String from, String to, double weight) implements Json.Tuple {}

  /** One agent's last estimate, objective at the run's x, and costs. */
  public record AgentResult(
      double[] x,
      double objective,
      Map<String, Object> outputs,
      Optional<Long> work,
      Optional<Long> overruns,
      long bytesSent,
      double secondsComputing,
      double secondsWaiting) {}

  /** What made the result, with the SHA-256 of each input by its name. */
  public record Provenance(String program, String jvm, Map<String, String> inputs) {}
}
