package io.saddlemesh.cli.compare;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.cli.config.ProblemFile;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.coordinator.result.SaddlePoint;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.solve.ConsensusMultipliers;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.Status;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The optimum of a problem, with a copy of every agent's function to measure other points by. */
public final class Reference implements AutoCloseable {
  /**
   * A gap of g can leave an error of √g in x, so the reference asks for more than a run's default.
   */
  private static final StopRule TIGHT = new StopRule(1e-12, 2_000);

  private final ProblemFile problem;
  private final double[] x;
  private final int digits;
  private final Map<String, LocalProblem> functions = new LinkedHashMap<>();
  private final double objective;
  private boolean sought;
  private @Nullable SaddlePoint saddlePoint;

  /**
   * Takes the file's reference, or else has prox find one.
   *
   * @throws RunFailedException if prox does not converge
   */
  Reference(ProblemFile problem, MemoryRuns runs) {
    this.problem = problem;
    double[] given = problem.settings().reference();
    if (given.length > 0) {
      x = given.length == 1 ? Vectors.filled(problem.layout().dimension(), given[0]) : given;
      digits = 0;
    } else {
      RunResult.Answer answer = solve(problem, runs);
      x = answer.x();
      digits = answer.digits();
    }
    int agents = problem.parties().size();
    problem
        .parties()
        .forEach((name, party) -> functions.put(name, party.problem(problem.layout(), agents)));
    objective = functions.values().stream().mapToDouble(function -> function.value(x)).sum();
  }

  /** The saddle point for the Δ of a single run; null, with a warning, if none is found. */
  public static @Nullable SaddlePoint saddlePointOf(ProblemFile problem, Consumer<String> notes) {
    MemoryRuns runs = new MemoryRuns();
    try (Reference reference = new Reference(problem, runs)) {
      return reference.saddlePoint(notes);
    } catch (RunFailedException e) {
      if (runs.isStopping()) {
        throw e;
      }
      notes.accept(Notes.warning("the result will have no Δ: " + e.getMessage()));
      return null;
    }
  }

  private static RunResult.Answer solve(ProblemFile problem, MemoryRuns runs) {
    RunOutcome outcome = solve(problem, TIGHT, runs);
    if (outcome.status() == Status.ROUND_LIMIT) {
      outcome = solve(problem, StopRule.DEFAULT, runs);
    }
    if (outcome.status() != Status.CONVERGED) {
      throw new RunFailedException(
          "there is no reference to compare with, since prox ended with the status "
              + outcome.status().label()
              + ". "
              + outcome.explanation());
    }
    return requireNonNull(requireNonNull(outcome.result()).answer());
  }

  private static RunOutcome solve(ProblemFile problem, StopRule stop, MemoryRuns runs) {
    Graph given = problem.settings().graph();
    Graph undirected = new Graph(given.names(), given.edges()).withRoot(given.root());
    RunSettings settings = RunSettings.of(undirected, MethodSpec.DEFAULT, stop);
    return runs.await(problem, RunSetup.unrecorded(settings), agent -> UnaryOperator.identity());
  }

  double[] x() {
    return x;
  }

  /** A sentence on where x comes from. */
  String source() {
    return digits == 0
        ? "The reference is the file's."
        : "The reference is from prox, which vouches for "
            + Text.count(digits, "digit")
            + " of it.";
  }

  boolean isCoarserThan(double accuracy) {
    return digits > 0 && accuracy < Math.pow(10, -digits);
  }

  /** Σ ‖x_i − x*‖² at the file's starts. A method's first state may already hold a step. */
  double squaresAtStart() {
    return problem.parties().values().stream()
        .mapToDouble(party -> Vectors.squaredDistance(party.start(x.length), x))
        .sum();
  }

  /** Σ f_i(point) − f*. */
  synchronized double gapAt(double[] point) {
    return functions.values().stream().mapToDouble(function -> function.value(point)).sum()
        - objective;
  }

  /** Σ f_i(x_i), for estimates in the order of the names. */
  synchronized double objectives(List<String> names, List<double[]> estimates) {
    double sum = 0;
    for (int i = 0; i < names.size(); i++) {
      sum += requireNonNull(functions.get(names.get(i))).value(estimates.get(i));
    }
    return sum;
  }

  /** The saddle point at x, which is sought once; null, with a warning, if there is none. */
  synchronized @Nullable SaddlePoint saddlePoint(Consumer<String> notes) {
    if (!sought) {
      sought = true;
      double reach = Math.sqrt(squaresAtStart() / functions.size());
      double[][] found = ConsensusMultipliers.at(x, reach, List.copyOf(functions.values()));
      if (found == null) {
        notes.accept(
            Notes.warning(
                "there is no Δ, since no multipliers were found that prove the reference optimal"));
      } else {
        Map<String, double[]> multipliers = new LinkedHashMap<>();
        functions.keySet().forEach(name -> multipliers.put(name, found[multipliers.size()]));
        saddlePoint = new SaddlePoint(x, objective, multipliers);
      }
    }
    return saddlePoint;
  }

  @Override
  public void close() {
    functions.values().forEach(LocalProblem::close);
  }
}
