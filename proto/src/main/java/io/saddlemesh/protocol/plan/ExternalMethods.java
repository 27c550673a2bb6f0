package io.saddlemesh.protocol.plan;

import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Spec;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.config.YamlScalars;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Declares a method that is not built in from its settings alone. The coordinator so carries them
 * to the agents without the method's code, which the agents check them against.
 */
public final class ExternalMethods {
  /** The form of a method's name. */
  public static final String NAME = "[a-z][a-z0-9-]{0,63}";

  private static final String KEY = "[A-Za-z][A-Za-z0-9_-]{0,63}";

  /**
   * Keys that mean something else under {@code method}, or beside its parameters in result.json.
   */
  private static final Set<String> RESERVED =
      Set.of("name", "step", "epsilon", "metric", "tolerance", "max_rounds", "privacy", "links");

  /** Reads a {@code Double}, a {@code Boolean} or a {@code String}. */
  private static final ValueType<Object> SCALAR =
      ValueType.of(ExternalMethods::scalar, "'type': ['number', 'boolean', 'string']");

  private ExternalMethods() {}

  /** Why a method cannot have a parameter of this name. */
  public static Optional<String> keyFault(String key) {
    if (RESERVED.contains(key)) {
      return Optional.of("the key '" + key + "' is reserved");
    }
    return key.matches(KEY)
        ? Optional.empty()
        : Optional.of("the key '" + key + "' is not a word of letters, digits and hyphens");
  }

  /** The kind that takes the step, ε and these keys, in an order that does not depend on theirs. */
  public static Kind<MethodSpec.Traits> kind(String name, Collection<String> keys) {
    if (!name.matches(NAME)) {
      throw new IllegalArgumentException("unknown method " + name);
    }
    Kind<MethodSpec.Traits> kind =
        MethodSpec.onInterface(name, "A method from a jar.", MethodSpec.STEP, MethodSpec.EPSILON);
    for (String key : new TreeSet<>(keys)) {
      keyFault(key)
          .ifPresent(
              fault -> {
                throw new IllegalArgumentException(fault);
              });
      kind = kind.plus(Parameter.optional(key, SCALAR, null, "A parameter of the method's own."));
    }
    return kind;
  }

  static Spec<MethodSpec.Traits> read(String name, ConfigSection section) {
    List<String> keys = new ArrayList<>(section.keys());
    keys.removeAll(List.of("name", MethodSpec.STEP.key(), MethodSpec.EPSILON.key()));
    for (String key : keys) {
      keyFault(key)
          .ifPresent(
              fault -> {
                throw section.get(key).error(name + " is not a built-in method, and " + fault);
              });
    }
    return kind(name, keys).read(section);
  }

  /** The values that a run gives the method's own keys. */
  public static Map<String, Object> given(MethodSpec method) {
    Map<String, Object> own = new TreeMap<>(method.values().byKey());
    own.keySet().removeAll(RESERVED);
    return own;
  }

  private static Object scalar(ConfigValue value) {
    if (!value.isScalar() || value.items().isEmpty() || !value.text().matches("[\\w.+/-]+")) {
      throw value.expected("a number, true, false or a word");
    }
    return Double.isNaN(YamlScalars.number(value.text()))
        ? Objects.requireNonNullElse(YamlScalars.truth(value.text()), value.text())
        : value.number();
  }

  /** The schema of a bare name or a mapping, for any name but the given ones. */
  static String schema(List<String> builtIn) {
    String name =
        "'type': 'string', 'pattern': '^"
            + NAME
            + "$', 'not': {"
            + ValueType.word(builtIn).schema()
            + "}";
    return "'description': 'A method from a jar.', 'anyOf': [{%1$s}, {'type': 'object', 'required': ['name'], 'properties': {'name': {%1$s}, 'step': {%2$s}, 'epsilon': {%3$s}}, 'additionalProperties': {%4$s}}]"
        .formatted(
            name,
            MethodSpec.STEP.type().schema(),
            MethodSpec.EPSILON.type().schema(),
            SCALAR.schema());
  }
}
