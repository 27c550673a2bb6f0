package io.saddlemesh.cli.config;

import io.saddlemesh.common.Text;
import io.saddlemesh.config.Values;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Schedule;
import java.util.List;
import java.util.Optional;

/**
 * Says what the paper proves for a step α = a/(k+1)^p and a budget ε = e/(k+1)^q.
 *
 * <p>Condition (11), Σα = ∞ and Σα² &lt; ∞, holds when ½ &lt; p ≤ 1. Condition (13) adds Σαε &lt;
 * ∞, which holds when e = 0 or p + q &gt; 1.
 */
public final class ScheduleAdvice {
  private ScheduleAdvice() {}

  /** The verdict as a sentence; empty for a method without a step. */
  public static Optional<String> of(RunSettings settings) {
    MethodSpec method = settings.method();
    boolean reliable = settings.links().isReliable();
    if (!method.takes(MethodSpec.STEP) || (reliable && !method.traits().onInterface())) {
      return of(method, settings.graph().names().size());
    }
    Schedule step = method.values().get(MethodSpec.STEP);
    boolean needsConstant =
        List.of(MethodSpec.GRADIENT_TRACKING, MethodSpec.PG_EXTRA).contains(method.spec().kind());
    return Optional.of(
        subject(step, method.values().get(MethodSpec.EPSILON))
            + "."
            + (needsConstant && step.power() != 0
                ? " The theory of "
                    + method.name()
                    + " is for a constant step, and with this one it may settle away from the optimum; give step a plain number."
                : "")
            + (reliable && method.spec().kind().equals(MethodSpec.PD_DIRECTED)
                ? " pd-directed is an experiment: no theorem covers it."
                : "")
            + (reliable
                ? ""
                : " Over links that lose or delay messages, the run is an experiment: no theorem covers it."));
  }

  private static String subject(Schedule step, Schedule epsilon) {
    return "Step " + step.formula() + " and epsilon " + epsilon.formula();
  }

  /** The same for reliable links, and no method but prox and the paper's. */
  static Optional<String> of(MethodSpec method, int agents) {
    if (!method.takes(MethodSpec.STEP)) {
      return Optional.empty();
    }
    Values values = method.values();
    return Optional.of(
        verdict(
            values.get(MethodSpec.STEP),
            values.get(MethodSpec.EPSILON),
            agents,
            method.traits().normalised()));
  }

  private static String verdict(Schedule step, Schedule epsilon, int agents, boolean normalised) {
    String subject = subject(step, epsilon);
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
