package io.saddlemesh.data.spec;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.Values;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/**
 * A model's settings as text, which is equal exactly when the models are. The keys are those of the
 * problem file. A bound is there only if there is one, and a later addition to all models only if
 * it is not at its default.
 */
public final class ModelSettings {
  private ModelSettings() {}

  public static Map<String, String> of(ModelSpec model) {
    Values values = model.spec().values();
    Parameters always = model.spec().kind().original().plus(ModelSpec.FIXED);
    Map<String, String> settings = new LinkedHashMap<>(Map.of("loss", model.name()));
    values
        .present()
        .filter(each -> always.has(each) || !values.isDefault(each))
        .forEach(each -> settings.put(each.key(), values.text(each)));
    for (Parameter<Coordinates> bound : List.of(ModelSpec.LOWER, ModelSpec.UPPER)) {
      double none = Objects.requireNonNull(bound.fallback()).values()[0];
      if (Arrays.stream(values.get(bound).values()).allMatch(entry -> entry == none)) {
        settings.remove(bound.key());
      }
    }
    return Collections.unmodifiableMap(settings);
  }

  /** The model that {@link #of} described. */
  public static ModelSpec parse(Map<String, String> settings) {
    try {
      String loss = settings.getOrDefault("loss", "").toLowerCase(Locale.ROOT);
      return new ModelSpec(ModelSpec.KINDS.named(loss).defaults().parse(settings));
    } catch (IllegalArgumentException | BadInputException e) {
      throw new BadInputException("these are not the settings of a model: " + settings, e);
    }
  }
}
