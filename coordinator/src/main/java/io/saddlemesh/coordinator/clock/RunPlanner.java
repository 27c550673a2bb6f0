package io.saddlemesh.coordinator.clock;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.layout.Agreement;
import io.saddlemesh.coordinator.layout.InferenceRules;
import io.saddlemesh.coordinator.layout.Layouts;
import io.saddlemesh.coordinator.settings.DefaultMetric;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.Layout;
import io.saddlemesh.protocol.MaskKey;
import io.saddlemesh.protocol.MaskingRules;
import io.saddlemesh.protocol.MetricKind;
import io.saddlemesh.protocol.Offer;
import io.saddlemesh.protocol.ProtocolVersions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Settles what the agents' plans have in common: the variables and the metric. */
final class RunPlanner {
  private final RunSettings given;
  private final AgentRegistry registry;
  private final RunStore store;
  private final RunObserver observer;
  private RunSettings settings;
  private @Nullable Layout layout;

  RunPlanner(RunSetup setup, AgentRegistry registry) {
    given = setup.settings();
    settings = given;
    store = setup.store();
    observer = setup.observer();
    this.registry = registry;
  }

  /** The settings, with the metric named once the rounds have begun. */
  RunSettings settings() {
    return settings;
  }

  /** Null until the variables are agreed. */
  @Nullable Layout layout() {
    return layout;
  }

  /**
   * Agrees on the variables, once all agents have registered.
   *
   * @throws BadInputException if the agents and the settings cannot make a run
   */
  void agreeOnVariables() {
    Map<String, Offer> offers = new LinkedHashMap<>();
    registry.agents().forEach(agent -> offers.put(agent.name, agent.registered().offer()));
    Agreement agreement = Layouts.agree(offers);
    registry.requireProtocol(ProtocolVersions.needed(agreement.layout(), offers.values()));
    if (!agreement.layout().equals(layout)) {
      agreement.lines().forEach(observer::note);
    }
    layout = agreement.layout();
    given.requireFit(layout);
    MetricLimit limit = metricLimit();
    MetricKind metric = DefaultMetric.of(given, layout, limit.accepted());
    InferenceRules.requireHessian(layout, given.method(), given.stop(), metric, limit.strictest());
  }

  /**
   * Names the metric, and returns the agreed variables.
   *
   * @throws BadInputException if the run is to be masked and cannot be
   */
  Layout settle(List<MaskKey> keys) {
    Layout agreed = requireNonNull(layout);
    if (given.isMasked()) {
      requireMaskable(agreed, keys);
    }
    settings = given.with(RunSettings.METHOD, given.method().orMetric(fixMetric(agreed)));
    return agreed;
  }

  private void requireMaskable(Layout agreed, List<MaskKey> keys) {
    List<String> keyless = new ArrayList<>(given.graph().names());
    keys.forEach(key -> keyless.remove(key.agent()));
    Optional<String> obstacle =
        keyless.isEmpty()
            ? MaskingRules.obstacle(
                agreed.dimension(), keys.stream().filter(MaskKey::hasRows).count())
            : Optional.of(
                Text.list(keyless, 4) + " sent no key, and must upgrade to a newer Saddlemesh");
    if (obstacle.isPresent()) {
      throw new BadInputException(MaskingRules.refusal(obstacle.get()));
    }
  }

  /** The most revealing metric that all agents accept, and one that accepts no more, if any. */
  private record MetricLimit(MetricKind accepted, String strictest) {}

  private MetricLimit metricLimit() {
    MetricKind accepted = MetricKind.FULL;
    String strictest = "";
    for (AgentRecord agent : registry.agents()) {
      MetricKind most = agent.registered().acceptedMetric();
      if (most != null && most.compareTo(accepted) < 0) {
        accepted = most;
        strictest = agent.name;
      }
    }
    return new MetricLimit(accepted, strictest);
  }

  private MetricKind fixMetric(Layout agreed) {
    MetricLimit limit = metricLimit();
    MetricKind chosen = DefaultMetric.of(given, agreed, limit.accepted());
    if (!store.holdsRun() && chosen != DefaultMetric.of(given, agreed)) {
      observer.note(
          "the metric is " + chosen.label() + ", the most that " + limit.strictest() + " accepts");
    }
    return store.fixMetric(chosen, given.method().metricFor(agreed.dimension()));
  }
}
