package io.saddlemesh.protocol.layout;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Hashes;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.config.YamlNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * The analyses of a run as the organiser wrote them. They travel as text, which each site parses
 * and judges for itself.
 */
public record Study(List<Request> analyses) {
  /** More than a paper and its supplement hold. All their results share one message. */
  private static final int MOST_ANALYSES = 200;

  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,63}");

  /** The folders that a run's own folder has already. */
  private static final Set<String> RESERVED = Set.of("state", "agents");

  public static final ValueType<Study> TYPE =
      ValueType.of(Study::read, "'type': 'object'").hashedBy((study, out) -> out.putRecord(study));

  /** One analysis, with its settings in the order of their keys. */
  public record Request(String name, List<Setting> settings) {
    public Request {
      requireName(name);
    }

    public Map<String, List<String>> byKey() {
      Map<String, List<String>> values = new LinkedHashMap<>();
      settings.forEach(setting -> values.put(setting.key(), setting.values()));
      return values;
    }
  }

  /**
   * A key with its one value, or with those of its list.
   *
   * @param key a word, or {@code SECTION.WORD}
   */
  public record Setting(String key, List<String> values) {}

  public Study {
    if (analyses.isEmpty() || analyses.size() > MOST_ANALYSES) {
      throw new BadInputException("a study has from 1 to " + MOST_ANALYSES + " analyses");
    }
  }

  /** Refuses a name that could not be that of a folder of results. */
  public static void requireName(String name) {
    if (!NAME.matcher(name).matches() || RESERVED.contains(name.toLowerCase(Locale.ROOT))) {
      throw new BadInputException(
          "an analysis's name becomes a folder, so it has up to 64 letters, digits, '-' and '_', and is not 'state' or 'agents'");
    }
  }

  private static Study read(ConfigValue value) {
    ConfigSection all = value.section();

    List<Request> requests = new ArrayList<>();
    for (String name : all.keys()) {
      if (requests.stream().anyMatch(other -> other.name().equalsIgnoreCase(name))) {
        throw all.get(name).error("two names differ only in case, so their folders could be one");
      }
      List<Setting> settings = settings("", all.section(name));
      requests.add(all.get(name).blamed(() -> new Request(name, settings)));
    }
    return value.blamed(() -> new Study(List.copyOf(requests)));
  }

  private static List<Setting> settings(String prefix, ConfigSection section) {
    List<Setting> settings = new ArrayList<>();
    for (String key : new TreeSet<>(section.keys())) {
      ConfigValue value = section.get(key);
      if (prefix.isEmpty() && value.node() instanceof YamlNode.Mapping) {
        List<Setting> inner = settings(key + ".", value.section());
        settings.addAll(inner.isEmpty() ? List.of(new Setting(key, List.of())) : inner);
      } else {
        settings.add(new Setting(prefix + key, value.texts()));
      }
    }
    return List.copyOf(settings);
  }

  /** The study as the value of {@code analyses} in a file. */
  public ConfigValue asConfig() {
    Map<String, YamlNode.Entry> all = new LinkedHashMap<>();
    for (Request request : analyses) {
      Map<String, YamlNode.Entry> keys = new LinkedHashMap<>();
      Map<String, Map<String, YamlNode.Entry>> sections = new LinkedHashMap<>();
      for (Setting setting : request.settings()) {
        String[] path = setting.key().split("\\.", 2);
        (path.length == 1 ? keys : sections.computeIfAbsent(path[0], key -> new LinkedHashMap<>()))
            .put(path[path.length - 1], new YamlNode.Entry(1, node(setting.values())));
      }
      sections.forEach((key, entries) -> keys.put(key, mapping(entries)));
      all.put(request.name(), mapping(keys));
    }
    return ConfigValue.outsideFiles("the plan", "analyses", mapping(all).value());
  }

  private static YamlNode node(List<String> values) {
    if (values.isEmpty()) {
      return new YamlNode.Scalar(1, ""); // This reads as an empty list or an empty mapping.
    }
    List<YamlNode> items =
        values.stream().<YamlNode>map(text -> new YamlNode.Scalar(1, text)).toList();
    return items.size() == 1 ? items.get(0) : new YamlNode.Sequence(1, items, 0, 0);
  }

  private static YamlNode.Entry mapping(Map<String, YamlNode.Entry> entries) {
    return new YamlNode.Entry(1, new YamlNode.Mapping(1, entries, 0, 0));
  }

  /**
   * The SHA-256 by which {@code accept.studies} knows this study. Sites keep it in their files, so
   * these records take no new components.
   */
  public String hash() {
    StateWriter out = new StateWriter();
    out.putRecord(this);
    return Hashes.of(out.toBytes());
  }
}
