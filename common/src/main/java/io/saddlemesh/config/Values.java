package io.saddlemesh.config;

import io.saddlemesh.common.StateWriter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The values of some parameters, defaults included. */
public record Values(Parameters parameters, Map<String, Object> byKey) {
  /** More than any type has, and few enough for the stack whatever a peer sends. */
  static final int MOST_LEVELS = 8;

  /** The value; the parameter's default if it is not among these. */
  @SuppressWarnings("unchecked") // Only a parameter's own type puts a value under its key.
  public <T> @Nullable T find(Parameter<T> parameter) {
    return (T) byKey.getOrDefault(parameter.key(), parameter.fallback());
  }

  /** The same, for a parameter that is required or has a default. */
  public <T> T get(Parameter<T> parameter) {
    return Objects.requireNonNull(find(parameter), parameter.key());
  }

  /** Sets a value, or with null removes it. Its range is not checked. */
  public <T> Values with(Parameter<T> parameter, @Nullable T value) {
    Map<String, Object> changed = new HashMap<>(byKey);
    changed.compute(parameter.key(), (key, old) -> value);
    return new Values(parameters, changed);
  }

  /** Sets the values that {@link #text} wrote, by key, with the checks of a file. */
  public Values parse(Map<String, String> texts) {
    Map<String, Object> changed = new HashMap<>(byKey);
    for (Parameter<?> each : parameters.all()) {
      String text = texts.get(each.key());
      if (text != null || (each.required() && find(each) == null)) {
        YamlNode node = FlowText.read(text == null ? "" : text, MOST_LEVELS);
        changed.put(
            each.key(),
            each.type().read(new ConfigValue(Path.of("settings"), 1, each.key(), node)));
      }
    }
    return new Values(parameters, changed);
  }

  /** The parameters that have a value. */
  public Stream<Parameter<?>> present() {
    return parameters.all().stream().filter(each -> find(each) != null);
  }

  public boolean isDefault(Parameter<?> parameter) {
    return Objects.deepEquals(find(parameter), parameter.fallback());
  }

  public <T> Object plain(Parameter<T> parameter) {
    return parameter.type().plain().apply(get(parameter));
  }

  public String text(Parameter<?> parameter) {
    return FlowText.write(plain(parameter));
  }

  /** The {@link #text} of each parameter that has a value, by its key. */
  public Map<String, String> texts() {
    Map<String, String> texts = new LinkedHashMap<>();
    present().forEach(each -> texts.put(each.key(), text(each)));
    return texts;
  }

  /** The words of {@code check} for the chosen parameters. */
  public Stream<String> summary(Predicate<Parameter<?>> chosen) {
    return present().filter(chosen).map(each -> summaryOf(each)).filter(text -> !text.isEmpty());
  }

  private <T> String summaryOf(Parameter<T> parameter) {
    return parameter.summary().apply(get(parameter));
  }

  /** The number of variables that these fix; 0 if any would do. */
  public int dimension() {
    return present().mapToInt(each -> dimensionOf(each)).max().orElse(0);
  }

  private <T> int dimensionOf(Parameter<T> parameter) {
    return parameter.type().dimension().applyAsInt(get(parameter));
  }

  /**
   * Writes the values into a hash: the fixed ones in order, then each other one with its key,
   * unless it is at its default. So a new parameter leaves every earlier hash as it was.
   */
  public void hash(Parameters fixed, StateWriter out) {
    fixed.all().forEach(each -> hash(each, out));
    hashOthers(fixed, out);
  }

  /** The second half of {@link #hash}. */
  public void hashOthers(Parameters fixed, StateWriter out) {
    for (Parameter<?> each : parameters.all()) {
      if (each.hashed() && !fixed.has(each) && !isDefault(each)) {
        out.putString(each.key());
        hash(each, out);
      }
    }
  }

  private <T> void hash(Parameter<T> parameter, StateWriter out) {
    T value = find(parameter);
    if (value == null) {
      out.putInt(0);
    } else {
      parameter.type().hash(value, out);
    }
  }
}
