package io.saddlemesh.agent.node;

import io.saddlemesh.agent.method.factory.Methods;
import io.saddlemesh.agent.method.plugin.MethodCode;
import io.saddlemesh.agent.study.Consent;
import io.saddlemesh.agent.study.StudyTable;
import io.saddlemesh.agent.study.kind.Analyses;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.FailureMessages;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Study;
import io.saddlemesh.protocol.plan.Arcs;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Plan;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An agent, apart from where it runs.
 *
 * @param patience how long it goes on without a coordinator
 * @param methods the code that it can run
 * @param run the run to which a standing agent was invited; 0 for an agent that takes the first
 */
public record AgentSettings(
    String name, Party party, Duration patience, PlanPolicy accepts, Methods methods, long run) {
  public static final Duration DEFAULT_PATIENCE = Duration.ofMinutes(5);

  /** An agent that takes part in the first run that it finds. */
  public AgentSettings(
      String name, Party party, Duration patience, PlanPolicy accepts, Methods methods) {
    this(name, party, patience, accepts, methods, 0);
  }

  /** An agent with the built-in methods. */
  public AgentSettings(String name, Party party, Duration patience, PlanPolicy accepts) {
    this(name, party, patience, accepts, Methods.BUILT_IN);
  }

  public AgentSettings with(Party other) {
    return new AgentSettings(name, other, patience, accepts, methods, run);
  }

  public AgentSettings with(Methods other) {
    return new AgentSettings(name, party, patience, accepts, other, run);
  }

  public AgentSettings invitedTo(long number) {
    return new AgentSettings(name, party, patience, accepts, methods, number);
  }

  public static AgentSettings of(String name, Party party) {
    return new AgentSettings(name, party, DEFAULT_PATIENCE, PlanPolicy.ANY);
  }

  /**
   * Why a method cannot take this agent's problem. It names a kind of term or set, and no figure.
   */
  public Optional<String> unfitFor(MethodSpec method, Layout layout) {
    MethodCode code = methods.code(method.name()).orElse(null);
    if (code == null) {
      return Optional.empty();
    }
    String fault = "%s needs %s without sets, but %s's %s; %s can take that";
    String others =
        code.takesDirectedGraphs()
            ? "subgradient and, on a directed graph, pd-directed"
            : "pg-extra and subgradient";
    if (code.needsSmoothProblem()) {
      return party
          .nonsmoothPart(layout)
          .map(part -> fault.formatted(code.name(), "smooth objectives", name, part, others));
    }
    return code.takesSets()
        ? Optional.empty()
        : party
            .constraint(layout)
            .map(part -> fault.formatted(code.name(), "a problem", name, part, others));
  }

  /**
   * Why the agent takes no part in a study, or, if its rows are for studies alone, in another run.
   */
  private Optional<String> withheldConsent(@Nullable Study study) {
    StudyTable table = party.studyTable();
    if (study == null) {
      return table != null && table.frame().rows() > 0 && party.offer().data() == null
          ? Optional.of(
              "this agent has rows for studies and no model, but the coordinator's file has no 'analyses'")
          : Optional.empty();
    }
    if (table == null) {
      return Optional.of(Consent.NOT_GIVEN);
    }
    try {
      table.consent().admit(study, () -> Analyses.read(study.asConfig()));
      return Optional.empty();
    } catch (BadInputException e) {
      return Optional.of(FailureMessages.describe(e));
    }
  }

  /** Why the agent will not, or cannot, take part in a run. */
  Optional<String> refusal(ToAgent.Start start) {
    Plan plan = start.plan();
    Arcs arcs = plan.place().arcs();
    return accepts
        .violation(start, party.rowCount())
        .or(() -> withheldConsent(plan.layout().study()))
        .or(() -> methods.obstacle(plan.method()))
        .or(() -> methods.graphObstacle(plan.method().name(), arcs.directed(), arcs.graphs() > 1))
        .or(() -> plan.features().and(party.features()).obstacle())
        .or(() -> unfitFor(plan.method(), plan.layout()));
  }
}
