package io.saddlemesh.coordinator.result;

import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.protocol.plan.MethodSpec;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The solvers of a run.
 *
 * @param attempts in order; empty if the solver is not known
 */
public record SolverHistory(List<SolverAttempt> attempts) {
  public static final SolverHistory UNKNOWN = new SolverHistory(List.of());

  /** A solver that gave up, or with 0 iterations one that does not apply. */
  public record GaveUp(String solver, long iterations, String reason) {
    /** The same as a sentence. */
    public String describe() {
      String name =
          solver.equals("newton")
              ? "Newton's method"
              : solver.equals("interior-point") ? "The interior-point method" : title(solver);
      String what =
          iterations == 0
              ? " was not used: "
              : " gave up after " + Text.count(iterations, "iteration") + ": ";
      return name + what + reason + ".";
    }
  }

  /**
   * The solvers after so many rounds, given the attempts that the root has reported. Any method but
   * prox is its own solver, and each of its rounds is an iteration.
   */
  public static SolverHistory of(List<SolverAttempt> reported, MethodSpec method, long rounds) {
    return reported.isEmpty() && !method.spec().kind().equals(MethodSpec.PROX)
        ? new SolverHistory(List.of(SolverAttempt.of(method.name(), rounds, "")))
        : new SolverHistory(reported);
  }

  /** The solver that answered or is at work: the last that has not given up, or else the last. */
  public Optional<SolverAttempt> current() {
    return attempts.isEmpty() ? Optional.empty() : Optional.of(attempts.get(currentIndex()));
  }

  /** The current solver, unless that is the method itself. */
  public Optional<SolverAttempt> chosenBy(MethodSpec method) {
    return current().filter(attempt -> !attempt.solver().equals(method.name()));
  }

  /** The other solvers that gave up or do not apply. */
  public List<GaveUp> gaveUp() {
    return IntStream.range(0, attempts.size())
        .filter(i -> i != currentIndex())
        .mapToObj(attempts::get)
        .filter(attempt -> !attempt.gaveUp().isEmpty())
        .map(attempt -> new GaveUp(attempt.solver(), attempt.iterations(), attempt.gaveUp()))
        .toList();
  }

  /** The attempts as every site may know them: without objectives, residuals and gaps. */
  public List<SolverAttempt> forSites() {
    return attempts.stream()
        .map(attempt -> SolverAttempt.of(attempt.solver(), attempt.iterations(), attempt.gaveUp()))
        .toList();
  }

  /** The keys solver, iterations and gave_up; none if the solver is not known. */
  public Map<String, @Nullable Object> fields() {
    return current()
        .map(
            last ->
                Json.object(
                    "solver", last.solver(), "iterations", last.iterations(), "gave_up", gaveUp()))
        .orElseGet(Json::object);
  }

  /** An attempt's length in words, as in "27 interior-point iterations". */
  public static String iterations(SolverAttempt attempt) {
    return Text.count(attempt.iterations(), title(attempt.solver()) + " iteration");
  }

  /** A solver's name as it is spelt in a sentence. */
  public static String title(String solver) {
    return switch (solver) {
      case "newton" -> "Newton";
      case "newton-cg" -> "Newton-CG";
      case "admm" -> "ADMM";
      default -> solver;
    };
  }

  private int currentIndex() {
    return IntStream.range(0, attempts.size())
        .filter(i -> attempts.get(i).gaveUp().isEmpty())
        .max()
        .orElse(attempts.size() - 1);
  }
}
