package io.saddlemesh.config;

import io.saddlemesh.config.YamlNode.Entry;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A mapping in a file. */
public record ConfigSection(ConfigValue value, Map<String, Entry> entries) {
  public Set<String> keys() {
    return entries.keySet();
  }

  public boolean has(String key) {
    return entries.containsKey(key);
  }

  public Optional<ConfigValue> find(String key) {
    Entry entry = entries.get(key);
    if (entry == null) {
      return Optional.empty();
    }
    String path = value.key().isEmpty() ? key : value.key() + "." + key;
    return Optional.of(
        new ConfigValue(value.file(), value.lineWithin(entry.line()), path, entry.value()));
  }

  /** A value that has to be there. */
  public ConfigValue get(String key) {
    Optional<ConfigValue> found = find(key);
    if (found.isEmpty()) {
      throw value.error("'" + key + "' is missing");
    }
    return found.get();
  }

  /** The mapping under a key; an empty one if the key is absent. */
  public ConfigSection section(String key) {
    return has(key) ? get(key).section() : new ConfigSection(value, Map.of());
  }

  /** The list under a key; an empty one if the key is absent. */
  public List<ConfigValue> items(String key) {
    return has(key) ? get(key).items() : List.of();
  }

  /** Refuses any other key, offering the nearest of these. */
  public ConfigSection allow(Collection<String> known) {
    for (Map.Entry<String, Entry> entry : entries.entrySet()) {
      String key = entry.getKey();
      if (!known.contains(key)) {
        ConfigValue place =
            new ConfigValue(
                value.file(), value.lineWithin(entry.getValue().line()), value.key(), value.node());
        throw place.error("unknown key '" + key + "'" + advice(key, known));
      }
    }
    return this;
  }

  private static String advice(String key, Collection<String> known) {
    if (key.contains(":")) {
      return "; put a space after the colon";
    }
    if (!Double.isNaN(YamlScalars.number(key))) {
      return "; inside { } a comma ends a value, so write numbers as 0.5 and 10000, and lists in [ ]";
    }
    return Suggestions.advice(key, known);
  }
}
