package io.saddlemesh.cli.config;

import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.MethodSpec;
import io.saddlemesh.protocol.Schedule;
import java.util.Optional;

/**
 * Says what the paper proves for a step α = a/(k+1)^p and a budget ε = e/(k+1)^q.
 *
 * <p>Condition (11), Σα = ∞ and Σα² &lt; ∞, holds when ½ &lt; p ≤ 1. Condition (13) adds Σαε &lt;
 * ∞, which holds when e = 0 or p + q &gt; 1.
 */
public final class ScheduleAdvice {
  private ScheduleAdvice() {}

  /** The verdict as a sentence; empty for prox, which has no step. */
  public static Optional<String> of(MethodSpec method, int agents) {
    if (method instanceof MethodSpec.Pd pd) {
      return Optional.of(verdict(pd.step(), pd.epsilon(), agents, false));
    }
    if (method instanceof MethodSpec.Npd npd) {
      return Optional.of(verdict(npd.step(), npd.epsilon(), agents, true));
    }
    return Optional.empty();
  }

  /** A schedule as a formula. */
  static String formula(Schedule schedule) {
    String scale = Text.number(schedule.scale(), 6);
    if (schedule.power() == 0 || schedule.scale() == 0) {
      return scale;
    }
    return scale + "/(k+1)" + (schedule.power() == 1 ? "" : "^" + Text.number(schedule.power(), 6));
  }

  private static String verdict(Schedule step, Schedule epsilon, int agents, boolean normalised) {
    String subject = "Step " + formula(step) + " and epsilon " + formula(epsilon);
    if (step.power() <= 0.5 || step.power() > 1) {
      String fault =
          step.power() > 1
              ? "the steps have a finite sum, so the agents may stop short"
              : "the squared steps have no finite sum, so the agents may never settle";
      return subject
          + " meet neither (11) nor (13): "
          + fault
          + ". Choose a step power above 0.5 and at most 1.";
    }
    if (epsilon.scale() == 0 || step.power() + epsilon.power() > 1) {
      return subject
          + " meet condition (13): "
          + (normalised
              ? "by Corollary 4.6 the agents converge to an optimum."
              : "by Theorem 4.4 the agents converge to an optimum if the subgradients stay bounded.");
    }
    return subject
        + " meet only condition (11), not (13): Theorem 4.2"
        + (normalised ? ", stated for pd," : "")
        + " bounds the error in the limit by N*epsilon = "
        + Text.number(agents * epsilon.at(1), 6)
        + (epsilon.power() > 0 ? ", taking epsilon at its largest" : "")
        + ". For (13), the two powers must sum to more than 1.";
  }
}
