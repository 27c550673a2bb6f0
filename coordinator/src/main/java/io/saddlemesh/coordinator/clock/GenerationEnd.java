package io.saddlemesh.coordinator.clock;

import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.Ticks;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.Status;
import org.jspecify.annotations.Nullable;

/** How a generation came to its end, with the words for it. */
record GenerationEnd(
    Status status, String explanation, long round, RunResult.@Nullable Answer answer) {
  private static final String RESUME = "Raise stop.max-rounds and run again with --resume";

  static GenerationEnd diverged(RunSettings settings, String agent, long round) {
    String hint =
        settings.method().takes(MethodSpec.STEP)
            ? smallerStep(settings)
            : "Look for huge numbers in its objective, set or data.";
    String method =
        settings.method().traits().onInterface() ? " of " + settings.method().name() : "";
    String what = agent + " met a NaN or an overflow in round " + round + method + ". ";
    return new GenerationEnd(Status.DIVERGED, what + hint, round, null);
  }

  private static boolean hasConstantStep(RunSettings settings) {
    return settings.method().values().get(MethodSpec.STEP).power() == 0;
  }

  private static String smallerStep(RunSettings settings) {
    return "Try a smaller method.step"
        + (hasConstantStep(settings) ? "" : ".scale")
        + (settings.graph().isFixedAndUndirected()
            ? ", or the default method prox, which needs no step."
            : ".");
  }

  /**
   * This end, given that the estimates have grown geometrically. That is divergence only under a
   * constant step, since a decaying one may become short enough to bring them back.
   */
  GenerationEnd growing(RunSettings settings) {
    boolean ranOut = status == Status.COMPLETED || status == Status.ROUND_LIMIT;
    if (!ranOut || !settings.method().takes(MethodSpec.STEP)) {
      return this;
    }
    String growth = "The estimates have grown geometrically, so x is no answer. ";
    String advice = smallerStep(settings);
    if (hasConstantStep(settings)) {
      return new GenerationEnd(Status.DIVERGED, growth + advice, round, answer);
    }
    String hope = "The step decays, so many more rounds may bring them back. ";
    return new GenerationEnd(status, explanation + " " + growth + hope + advice, round, answer);
  }

  /** The end of a run in which the agents reached no verdict of their own. */
  static GenerationEnd withoutVerdict(RunSettings settings, long round, RunResult.Answer answer) {
    StopRule stop = settings.stop();
    if (round < stop.maxRounds()) {
      return interrupted(round, answer);
    }
    if (stop.isExact()) {
      String explanation = "Ran the rounds asked for, with no test of convergence.";
      return new GenerationEnd(Status.COMPLETED, explanation, round, answer);
    }
    if (answer.totals().isPresent()) {
      String cause = "The round limit came " + unfinishedProgramme(answer) + " ";
      return new GenerationEnd(Status.ROUND_LIMIT, cause + RESUME + ".", round, answer);
    }
    String explanation =
        "The round limit came "
            + uncertified(stop, answer)
            + " "
            + RESUME
            + (settings.method().isDefaultKind() ? "." : ", or use the default method prox.");
    return new GenerationEnd(Status.ROUND_LIMIT, explanation, round, answer);
  }

  /** The answer is null if the agents could not be asked for one. */
  static GenerationEnd timeLimit(StopRule stop, long round, RunResult.@Nullable Answer answer) {
    String limit = "The time limit of " + Ticks.text(Ticks.in(stop.time())) + " came ";
    String when;
    if (answer == null) {
      when = "while an agent was missing, so there is no estimate.";
    } else if (answer.totals().isPresent()) {
      when = unfinishedProgramme(answer);
    } else if (stop.isExact()) {
      when = "before the last of the rounds asked for.";
    } else {
      when = uncertified(stop, answer);
    }
    String resume = " Run again with --resume to go on for as long again.";
    return new GenerationEnd(Status.TIME_LIMIT, limit + when + resume, round, answer);
  }

  private static String unfinishedProgramme(RunResult.Answer answer) {
    return ("before the interior-point method had a verdict. " + answer.diagnosis()).strip();
  }

  private static String uncertified(StopRule stop, RunResult.Answer answer) {
    return "before the agents could certify a relative gap of "
        + Text.number(stop.tolerance(), 3)
        + ", so x is only their latest estimate."
        + (answer.diagnosis().isEmpty() ? "" : " " + answer.diagnosis());
  }

  static GenerationEnd interrupted(long round, RunResult.@Nullable Answer answer) {
    return new GenerationEnd(Status.INTERRUPTED, "Stopped on request.", round, answer);
  }
}
