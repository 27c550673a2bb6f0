package io.saddlemesh.agent.method.plugin;

import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.config.Suggestions;
import io.saddlemesh.protocol.plan.ExternalMethods;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A method on the public interface, with what it declares.
 *
 * @param defaults its parameters, each a {@code Double}, a {@code Boolean} or a {@code String}
 * @param version tells one build of its code from another; empty if there is no telling
 */
public record MethodCode(
    DecentralizedMethod<?> method,
    String name,
    Map<String, Object> defaults,
    boolean needsSmoothProblem,
    boolean takesSets,
    boolean takesDirectedGraphs,
    boolean takesGraphSequences,
    String version) {
  /**
   * Asks a method for its declarations.
   *
   * @throws BadInputException if it breaks the rules of the interface
   */
  public static MethodCode of(DecentralizedMethod<?> method, String version) {
    String subject = "the method in the class " + method.getClass().getName();
    try {
      String name = method.name();
      require(
          name != null && name.matches(ExternalMethods.NAME),
          "its name '" + name + "' is not lower-case letters, digits and hyphens");
      requireFinalFields(method.getClass());
      return new MethodCode(
          method,
          name,
          defaults(method.parameters()),
          method.needsSmoothProblem(),
          method.takesSets(),
          method.takesDirectedGraphs(),
          method.takesGraphSequences(),
          version);
    } catch (BadInputException e) {
      throw new BadInputException(subject + " cannot be used: " + e.getMessage(), e);
    } catch (RuntimeException | LinkageError e) {
      throw new BadInputException(subject + " threw " + e, e);
    }
  }

  private static void requireFinalFields(Class<?> type) {
    for (Class<?> each = type; each != null; each = each.getSuperclass()) {
      for (Field field : each.getDeclaredFields()) {
        require(
            Modifier.isFinal(field.getModifiers()) || field.isSynthetic(),
            "its field '"
                + field.getName()
                + "' is not final, but all agents would share it and no checkpoint would hold it; move it into the state");
      }
    }
  }

  private static Map<String, Object> defaults(Map<String, Object> declared) {
    Map<String, Object> defaults = new TreeMap<>();
    declared.forEach(
        (key, value) -> {
          ExternalMethods.keyFault(key)
              .ifPresent(
                  fault -> {
                    throw new BadInputException(fault);
                  });
          require(
              value instanceof Number || value instanceof Boolean || value instanceof String,
              "the default of '" + key + "' is not a number, a Boolean or a String");
          defaults.put(key, value instanceof Number number ? number.doubleValue() : value);
        });
    return defaults;
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new BadInputException(otherwise);
    }
  }

  /** Why the method does not take this value for one of its own keys. */
  public Optional<String> parameterFault(String key, Object value) {
    Object usual = defaults.get(key);
    if (usual == null) {
      List<String> keys =
          Stream.concat(Stream.of("step", "epsilon"), defaults.keySet().stream()).toList();
      return Optional.of(name + " has no parameter '" + key + "'" + Suggestions.advice(key, keys));
    }
    String expected =
        usual instanceof Double
            ? "a number"
            : usual instanceof Boolean ? "true or false" : "a word";
    return usual.getClass().isInstance(value)
        ? Optional.empty()
        : Optional.of(name + " takes " + expected + " for '" + key + "', not '" + value + "'");
  }
}
