package io.saddlemesh.coordinator.clock;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.FailureMessages;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.Values;
import io.saddlemesh.coordinator.clock.members.AgentRecord;
import io.saddlemesh.coordinator.clock.members.AgentRegistry;
import io.saddlemesh.coordinator.clock.members.Membership;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.clock.run.RunStore;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.layout.Agreement;
import io.saddlemesh.coordinator.layout.Layouts;
import io.saddlemesh.coordinator.settings.DefaultMetric;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.MaskKey;
import io.saddlemesh.protocol.ProtocolVersions;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.layout.Study;
import io.saddlemesh.protocol.plan.Feature;
import io.saddlemesh.protocol.plan.MaskingRules;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Place;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Settles what the agents' plans have in common: the variables and the metric. */
final class RunPlanner {
  private final Values values;
  private final Membership membership;
  private final RunStore store;
  private final RunObserver observer;
  private @Nullable MetricKind metric;
  private @Nullable Layout layout;
  private @Nullable Agreement latest;

  RunPlanner(RunSetup setup, Membership membership) {
    values = setup.settings().values();
    store = setup.store();
    observer = setup.observer();
    this.membership = membership;
  }

  private RunSettings given() {
    return new RunSettings(membership.graph(), values);
  }

  /** The settings on the present graph, with the metric named once the rounds have begun. */
  RunSettings settings() {
    RunSettings given = given();
    return metric == null ? given : given.with(RunSettings.METHOD, given.method().orMetric(metric));
  }

  /** Null until the variables are agreed. */
  @Nullable Layout layout() {
    return layout;
  }

  /** The doubts about the latest agreement, as the organiser is told them. */
  List<String> warnings() {
    return latest == null ? List.of() : Notes.warningsIn(latest.notes());
  }

  /** Those that an agent is told. */
  List<String> warningsFor(String agent) {
    return requireNonNull(latest).warningsFor(agent);
  }

  /**
   * Agrees on the variables, once all that take part have registered.
   *
   * @throws BadInputException if the agents and the settings cannot make a run
   */
  void agreeOnVariables() {
    Agreement agreement = agree(given(), registrations());
    if (!agreement.layout().equals(layout)) {
      agreement.lines().forEach(observer::note);
    }
    if (layout != null && layout.data() != null && agreement.layout().data() == null) {
      throw new BadInputException("no agent that is left has the model");
    }
    layout = agreement.layout();
    latest = agreement;
  }

  /** Why an absent agent cannot be taken back. That is no reason to end the others' run. */
  Optional<String> obstacleToJoining(ToCoordinator.Register newcomer, AgentRegistry registry) {
    Graph graph =
        membership.graphWith(
            membership.joinable(
                agent -> agent.link != null || agent.name.equals(newcomer.agent())));
    List<ToCoordinator.Register> known = new ArrayList<>();
    for (String name : graph.names()) {
      known.add(
          name.equals(newcomer.agent())
              ? newcomer
              : registry.find(name).orElseThrow().registration);
    }
    known.removeIf(Objects::isNull);
    try {
      agree(new RunSettings(graph, values), known);
      return Optional.empty();
    } catch (BadInputException e) {
      // Until all have registered, the fault may be that of a missing one, such as having no rows.
      return known.size() == graph.names().size()
          ? Optional.of(FailureMessages.describe(e))
          : Optional.empty();
    }
  }

  private List<ToCoordinator.Register> registrations() {
    return membership.members().stream().map(AgentRecord::registered).toList();
  }

  private static Agreement agree(RunSettings settings, List<ToCoordinator.Register> agents) {
    Map<String, Offer> offers = new LinkedHashMap<>();
    agents.forEach(agent -> offers.put(agent.agent(), agent.offer()));
    Set<String> portless =
        agents.stream()
            .filter(agent -> agent.address().isEmpty())
            .map(ToCoordinator.Register::agent)
            .collect(Collectors.toSet());
    settings.graph().requireListeners(portless);
    Study study = settings.study();
    Agreement agreement = study == null ? Layouts.agree(offers) : Agreement.on(study);
    Layout agreed = agreement.layout();
    int needed =
        Math.max(
            ProtocolVersions.needed(agreed, offers.values()),
            portless.isEmpty() ? ProtocolVersions.FIRST : ProtocolVersions.SECOND);
    for (ToCoordinator.Register agent : agents) {
      Optional<String> mismatch = ProtocolVersions.refusal(agent.protocol(), needed);
      if (mismatch.isPresent()) {
        throw new BadInputException(agent.agent() + " cannot take part: " + mismatch.get());
      }
    }
    settings.requireFit(agreed.dimension());
    MetricLimit limit = metricLimit(agents);
    MetricKind chosen = DefaultMetric.of(settings, agreed, limit.accepted());
    Feature.Conflict conflict = settings.features(agreed, chosen).conflict().orElse(null);
    if (conflict != null) {
      boolean limited = conflict.other() == Feature.LESSER_METRIC && !limit.strictest().isEmpty();
      throw new BadInputException(
          conflict.reason()
              + (limited ? ", but " + limit.strictest() + " accepts no more (accept.metric)" : ""));
    }
    return agreement;
  }

  /**
   * Names the metric and the root, and returns the agreed variables.
   *
   * @throws BadInputException if the run is to be masked and cannot be
   */
  Layout settle(List<MaskKey> keys) {
    Layout agreed = requireNonNull(layout);
    if (given().isMasked()) {
      requireMaskable(agreed, keys);
      // The root sees every total, and an agent without rows is often the organiser's own.
      membership.preferAsRoot(
          keys.stream().filter(MaskKey::hasRows).map(MaskKey::agent).collect(Collectors.toSet()));
    }
    metric = fixMetric(agreed);
    return agreed;
  }

  /** The exchanges in a round. A masked one goes up the spanning tree and down again. */
  long phases() {
    Place.GraphStats graph = membership.topology().facts();
    return given().isMasked()
        ? 2L * graph.height()
        : given().method().traits().phases().applyAsInt(graph.diameter());
  }

  private void requireMaskable(Layout agreed, List<MaskKey> keys) {
    List<String> keyless = new ArrayList<>(membership.graph().names());
    keys.forEach(key -> keyless.remove(key.agent()));
    if (!keyless.isEmpty()) {
      throw new BadInputException(
          MaskingRules.refusal(
              Text.list(keyless, 4) + " sent no key, and must upgrade to a newer Saddlemesh"));
    }
    Optional<String> obstacle =
        MaskingRules.obstacle(agreed.dimension(), keys.stream().filter(MaskKey::hasRows).count());
    if (obstacle.isPresent()) {
      throw new BadInputException(obstacle.get());
    }
  }

  /** The most revealing metric that all agents accept, and one that accepts no more, if any. */
  private record MetricLimit(MetricKind accepted, String strictest) {}

  private static MetricLimit metricLimit(List<ToCoordinator.Register> agents) {
    MetricKind accepted = MetricKind.FULL;
    String strictest = "";
    for (ToCoordinator.Register agent : agents) {
      MetricKind most = agent.acceptedMetric();
      if (most != null && most.compareTo(accepted) < 0) {
        accepted = most;
        strictest = agent.agent();
      }
    }
    return new MetricLimit(accepted, strictest);
  }

  private MetricKind fixMetric(Layout agreed) {
    RunSettings given = given();
    MetricLimit limit = metricLimit(registrations());
    MetricKind chosen = DefaultMetric.of(given, agreed, limit.accepted());
    boolean graphChanged = !membership.pending().isEmpty();
    if ((graphChanged || !store.holdsRun()) && chosen != DefaultMetric.of(given, agreed)) {
      observer.note(
          "the metric is " + chosen.label() + ", the most that " + limit.strictest() + " accepts");
    }
    return store.fixMetric(chosen, given.method().metricFor(agreed.dimension()), graphChanged);
  }
}
