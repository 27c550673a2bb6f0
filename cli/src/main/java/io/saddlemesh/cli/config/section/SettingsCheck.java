package io.saddlemesh.cli.config.section;

import io.saddlemesh.agent.method.factory.Methods;
import io.saddlemesh.agent.method.plugin.MethodCode;
import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.agent.node.Party;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Suggestions;
import io.saddlemesh.coordinator.graph.GraphSequence;
import io.saddlemesh.coordinator.settings.DefaultMetric;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.Arcs;
import io.saddlemesh.protocol.plan.ExternalMethods;
import io.saddlemesh.protocol.plan.Feature;
import io.saddlemesh.protocol.plan.Features;
import io.saddlemesh.protocol.plan.MaskingRules;
import io.saddlemesh.protocol.plan.MethodSpec;
import java.util.Map;
import java.util.Optional;

/** Refuses a method or settings that cannot be run, at the line that asks for them. */
public final class SettingsCheck {
  private SettingsCheck() {}

  /** The method is among these, and takes the parameters that it is given. */
  public static void ofCode(ConfigSection top, MethodSpec method, Methods methods) {
    MethodCode code = methods.code(method.name()).orElse(null);
    if (code != null) {
      ExternalMethods.given(method)
          .forEach(
              (key, value) -> refuse(top.section("method"), key, code.parameterFault(key, value)));
    }
    boolean mapping = top.has("method") && !top.get("method").isScalar();
    refuse(
        mapping ? top.section("method") : top,
        mapping ? "name" : "method",
        methods.obstacle(method));
  }

  /** Checks the organiser's settings alone. */
  public static void ofSettings(ConfigSection top, RunSettings settings) {
    ofGraph(top, settings, Methods.BUILT_IN);
    ofFeatures(top, settings.features());
    if (settings.isMasked()) {
      refuse(top, "privacy", MaskingRules.obstacle(settings.graph().names().size()));
    }
  }

  /** Checks the settings together with the parties' problems. */
  public static void ofRun(
      ConfigSection top,
      RunSettings settings,
      Methods methods,
      Map<String, ? extends Party> parties,
      Layout layout) {
    ofGraph(top, settings, methods);
    Features run = settings.features(layout, DefaultMetric.of(settings, layout));
    ofFeatures(top, parties.values().stream().map(Party::features).reduce(run, Features::and));
    ofSettings(top, settings);
    parties.forEach(
        (name, party) ->
            refuse(
                top,
                "method",
                AgentSettings.of(name, party).with(methods).unfitFor(settings.method(), layout)));
    if (settings.isMasked()) {
      long withRows = parties.values().stream().filter(Party::contributes).count();
      refuse(top, "privacy", MaskingRules.obstacle(layout.dimension(), withRows));
    }
  }

  /**
   * The settings suit a directed graph or a sequence, and so does the method if it is among these.
   */
  private static void ofGraph(ConfigSection top, RunSettings settings, Methods methods) {
    GraphSequence graphs = settings.graph().sequence();
    String method = settings.method().name();
    if (methods.names().contains(method)) {
      refuse(
          top,
          top.has("method") ? "method" : "graph",
          methods.graphObstacle(method, graphs.directed(), graphs.changes()));
    }
    if (graphs.directed()
        && method.equals(MethodSpec.PD_DIRECTED.name())
        && settings.method().isBuiltIn()
        && !methods.ownNames().contains(method)
        && settings.graph().names().size() > Arcs.MOST_BALANCED) {
      throw top.get("method")
          .error(
              "pd-directed takes a directed graph of at most %s agents; use push-pull or subgradient-push"
                  .formatted(Text.grouped(Arcs.MOST_BALANCED)));
    }
    if (!settings.graph().isFixedAndUndirected()
        && (settings.dropsAbsent() || settings.dropsDeadLinks())) {
      throw top.get("clock")
          .error(
              "a run on a directed graph or a sequence of graphs cannot drop an agent or a link, since what is left may not be strongly connected; use 'wait'");
    }
    if (graphs.changes() && !settings.links().isReliable()) {
      throw top.get("links")
          .error(
              "a sequence of graphs cannot have 'links', since a late message could arrive in a round that lacks its edge");
    }
  }

  public static void ofFeatures(ConfigSection top, Features features) {
    Feature.Conflict conflict = features.conflict().orElse(null);
    if (conflict != null) {
      ConfigValue value = top.value();
      for (String key : conflict.refused().key().split("\\.", -1)) {
        value = value.section().get(key);
      }
      throw value.error(conflict.reason());
    }
  }

  /** What a coordinator, which has no code to check a method against, should know of it. */
  public static Optional<String> doubt(MethodSpec method) {
    if (method.isBuiltIn()) {
      return Optional.empty();
    }
    String note =
        "the method '"
            + method.name()
            + "' is not built in, so every agent needs its jar, with --method-jar";
    return Optional.of(
        Suggestions.nearest(method.name(), MethodSpec.KINDS.names())
            .map(meant -> Notes.warning(note + "; or did you mean '" + meant + "'?"))
            .orElse(note));
  }

  private static void refuse(ConfigSection section, String key, Optional<String> obstacle) {
    if (obstacle.isPresent()) {
      throw section.get(key).error(obstacle.get());
    }
  }
}
