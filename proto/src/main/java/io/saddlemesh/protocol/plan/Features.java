package io.saddlemesh.protocol.plan;

import io.saddlemesh.protocol.layout.Layout;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The features of a run, as far as one party knows them.
 *
 * @param names for each feature, the method, metric or loss that brings it; else empty
 */
public record Features(Map<Feature, String> names) {
  public static final Features NONE = new Features(Map.of());

  /** Those of the organiser's settings that every agent is told. */
  public static Features of(
      MethodSpec method, double tolerance, Privacy privacy, SimulatedLinks links) {
    MetricKind metric = method.values().find(MethodSpec.METRIC);
    Features features =
        NONE.with(method.isDefaultKind() ? Feature.PROX : Feature.FIRST_ORDER, method.name())
            .withIf(method.traits().onInterface(), Feature.NO_STOP_RULE)
            .with(tolerance > 0 ? Feature.TOLERANCE : Feature.FIXED_LENGTH)
            .withIf(privacy == Privacy.MASKED, Feature.MASKED)
            .withIf(!links.isReliable(), Feature.SIMULATED_LINKS);
    if (method.isDefaultKind() || method.spec().kind().equals(MethodSpec.PG_EXTRA)) {
      features = features.with(Feature.PROXIMAL, method.name());
    }
    return metric == null || metric == MetricKind.FULL
        ? features
        : features.with(Feature.LESSER_METRIC, metric.label());
  }

  /** Those that the agreed variables show. */
  public static Features of(Layout layout) {
    Layout.Data data = layout.data();
    return NONE.withIf(layout.program() != null, Feature.PROGRAMME)
        .withIf(layout.study() != null, Feature.STUDY)
        .withIf(data != null && data.inference().isPresent(), Feature.INFERENCE);
  }

  public Features with(Feature feature) {
    return with(feature, "");
  }

  public Features with(Feature feature, String name) {
    return and(new Features(Map.of(feature, name)));
  }

  public Features withIf(boolean present, Feature feature) {
    return present ? with(feature) : this;
  }

  public Features and(Features others) {
    Map<Feature, String> all = new HashMap<>(names);
    all.putAll(others.names);
    return new Features(Map.copyOf(all));
  }

  /** The first conflict among these features, with their names in its reason. */
  public Optional<Feature.Conflict> conflict() {
    for (Feature.Conflict pair : Feature.CONFLICTS) {
      if (names.containsKey(pair.refused()) && names.containsKey(pair.other())) {
        String reason = pair.reason();
        for (Map.Entry<Feature, String> name : names.entrySet()) {
          reason = reason.replace("{" + name.getKey() + "}", name.getValue());
        }
        return Optional.of(new Feature.Conflict(pair.refused(), pair.other(), reason));
      }
    }
    return Optional.empty();
  }

  /** Why no run can have all these features; empty if one can. */
  public Optional<String> obstacle() {
    return conflict().map(Feature.Conflict::reason);
  }
}
