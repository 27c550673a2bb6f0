package io.saddlemesh.cli.config;

import io.saddlemesh.cli.config.section.GraphReader;
import io.saddlemesh.cli.config.section.SettingsCheck;
import io.saddlemesh.cli.config.yaml.ConfigDocument;
import io.saddlemesh.cli.config.yaml.YamlTree;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.YamlNode;
import io.saddlemesh.config.YamlScalars;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.StopRule;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The runs of a comparison: a problem file with each of some methods and each value of some keys.
 */
public final class Variants {
  /**
   * One run.
   *
   * @param problem the file's, or the same file read for other agents
   * @param settings null if it cannot be run
   * @param refusal why not; empty if it can
   */
  public record Variant(
      String label, ProblemFile problem, @Nullable RunSettings settings, String refusal) {}

  /** A value that an option gives to a key. */
  private record Change(List<String> path, YamlNode value) {
    /** Whether this gives a value to the other's key, or to a section with that key in it. */
    boolean sets(Change other) {
      int depth = path.size();
      return depth <= other.path.size()
          && path.equals(other.path.subList(0, depth))
          && holds(value, other.path.subList(depth, other.path.size()));
    }

    private static boolean holds(YamlNode node, List<String> keys) {
      if (!keys.isEmpty() && node instanceof YamlNode.Mapping mapping) {
        YamlNode.Entry entry = mapping.entries().get(keys.get(0));
        return entry != null && holds(entry.value(), keys.subList(1, keys.size()));
      }
      return keys.isEmpty() || keys.equals(List.of("scale"));
    }
  }

  private record Draft(String label, YamlNode base, List<Change> changes) {
    Draft and(String words, Change change) {
      for (Change earlier : changes) {
        if (earlier.sets(change) || change.sets(earlier)) {
          Change inner = earlier.sets(change) ? change : earlier;
          throw new BadInputException(
              "--vary: " + String.join(".", inner.path()) + " is set twice; give it in one option");
        }
      }
      return new Draft(
          label + " " + words, base, Stream.concat(changes.stream(), Stream.of(change)).toList());
    }

    /** The file with the changes. Sections go first, so that they keep the keys set within them. */
    YamlNode top() {
      YamlNode top = base;
      for (Change change :
          changes.stream().sorted(Comparator.comparingInt(each -> each.path().size())).toList()) {
        top = with(top, change.path(), change.value());
      }
      return top;
    }
  }

  private static final List<String> SECTIONS = List.of("method", "links", "graph", "oracle");

  /** The page has thirty kinds of line. */
  private static final int MOST_RUNS = 30;

  private final ProblemFile problem;
  private final long rounds;
  private final ConfigSection file;
  private final Map<Set<String>, ProblemFile> byAgents = new HashMap<>();

  private Variants(ProblemFile problem, long rounds) {
    this.problem = problem;
    this.rounds = rounds;
    file = FileKind.PROBLEM.read(problem.file()).top();
    byAgents.put(problem.parties().keySet(), problem);
  }

  /**
   * Makes every combination. With neither methods nor variations, it is one run for each method.
   *
   * @param methods each a method as a file would give it, or several between commas
   * @param variations each KEY=VALUE,VALUE
   */
  public static List<Variant> of(
      ProblemFile problem, List<String> methods, List<String> variations, long rounds) {
    Variants variants = new Variants(problem, rounds);
    List<String> chosen = methods;
    if (methods.isEmpty()) {
      chosen =
          variations.isEmpty()
              ? problem.jars().methods().names()
              : List.of(problem.settings().method().name());
    }
    List<Draft> drafts =
        chosen.stream()
            .flatMap(text -> items("--method", text).stream())
            .map(variants::withMethod)
            .toList();
    for (String variation : variations) {
      drafts = vary(drafts, variation);
    }
    requireFew(drafts.size());
    Set<String> labels = new HashSet<>();
    for (Draft draft : drafts) {
      if (!labels.add(draft.label())) {
        throw new BadInputException("the run '" + draft.label() + "' is asked for twice");
      }
    }
    return drafts.stream().map(variants::read).toList();
  }

  private static void requireFew(int runs) {
    if (runs > MOST_RUNS) {
      throw new BadInputException(
          "that makes " + runs + " runs, and the limit of one comparison is " + MOST_RUNS);
    }
  }

  private static List<YamlNode> items(String option, String text) {
    List<ConfigValue> items;
    try {
      items =
          ConfigValue.outsideFiles(option, "", YamlTree.parse(Path.of(option), "[" + text + "]"))
              .items();
    } catch (BadInputException e) {
      throw new BadInputException(
          option
              + ": '"
              + text
              + "' is not a list of YAML values, such as 0.1,0.3 or '{name: pd, step: 0.1}'",
          e);
    }
    if (items.isEmpty()) {
      throw new BadInputException(option + ": a value is missing");
    }
    return items.stream().map(ConfigValue::node).toList();
  }

  /** The bare name of the file's own method keeps the file's parameters. */
  private Draft withMethod(YamlNode node) {
    ConfigSection option =
        ConfigValue.outsideFiles("--method", "", with(null, List.of("method"), node)).section();
    MethodSpec method = RunSettings.METHOD.read(option);
    SettingsCheck.ofCode(option, method, problem.jars().methods());
    StringBuilder label = new StringBuilder(method.name());
    YamlNode given = node;
    if (node instanceof YamlNode.Mapping mapping) {
      mapping
          .entries()
          .forEach(
              (key, entry) ->
                  label.append(key.equals("name") ? "" : " " + key + "=" + text(entry.value())));
    } else if (method.name().equals(problem.settings().method().name()) && file.has("method")) {
      given = file.get("method").node();
    }
    YamlNode name = new YamlNode.Scalar(0, method.name());
    return new Draft(
        label.toString(),
        with(file.value().node(), List.of("method"), with(given, List.of("name"), name)),
        node instanceof YamlNode.Mapping
            ? List.of(new Change(List.of("method"), node))
            : List.of());
  }

  private static List<Draft> vary(List<Draft> drafts, String variation) {
    String[] parts = variation.split("=", 2);
    List<String> path = List.of(parts[0].strip().split("\\.", -1));
    if (parts.length < 2
        || path.contains("")
        || !SECTIONS.contains(path.get(0))
        || path.equals(List.of("method"))
        || path.equals(List.of("method", "name"))) {
      throw new BadInputException(
          "--vary takes a parameter under method, links or graph, or oracle, with its values, such as method.step=0.1,0.3 or links.loss=0,0.5, not '"
              + variation
              + "'");
    }
    List<YamlNode> values = items("--vary", parts[1]);
    requireFew(drafts.size() * values.size());
    String key = String.join(".", path.size() > 1 ? path.subList(1, path.size()) : path);
    List<Draft> varied = new ArrayList<>();
    for (Draft draft : drafts) {
      for (YamlNode value : values) {
        varied.add(draft.and(key + "=" + text(value), new Change(path, value)));
      }
    }
    return varied;
  }

  /** A copy of a mapping with one value set. A constant schedule first becomes a mapping. */
  private static YamlNode with(@Nullable YamlNode node, List<String> path, YamlNode value) {
    if (path.isEmpty()) {
      return value;
    }
    Map<String, YamlNode.Entry> entries = new LinkedHashMap<>();
    if (node instanceof YamlNode.Mapping mapping) {
      entries.putAll(mapping.entries());
    } else if (node instanceof YamlNode.Scalar constant
        && !Double.isNaN(YamlScalars.number(constant.text()))) {
      entries.put("scale", new YamlNode.Entry(0, constant));
      entries.put("power", new YamlNode.Entry(0, new YamlNode.Scalar(0, "0")));
    }
    YamlNode.Entry old = entries.get(path.get(0));
    entries.put(
        path.get(0),
        new YamlNode.Entry(
            0, with(old == null ? null : old.value(), path.subList(1, path.size()), value)));
    return new YamlNode.Mapping(0, entries, 0, 0);
  }

  private static String text(YamlNode node) {
    if (node instanceof YamlNode.Mapping mapping) {
      return mapping.entries().entrySet().stream()
          .map(entry -> entry.getKey() + ": " + text(entry.getValue().value()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    return node instanceof YamlNode.Sequence list
        ? list.items().stream().map(Variants::text).toList().toString()
        : ((YamlNode.Scalar) node).text();
  }

  private ConfigSection section(YamlNode top) {
    return new ConfigValue(problem.file(), 0, "", top).section();
  }

  private ConfigDocument document(ConfigSection top) {
    return new ConfigDocument(top, new LinkedHashMap<>(problem.hashes()), new ArrayList<>());
  }

  /** Gives the problem's agents to a kind of graph that names none, if the file has no list. */
  private ConfigSection withAgents(ConfigSection top) {
    if (!lacksAgents(top.get("graph"))
        || top.section("agents").keys().equals(problem.parties().keySet())) {
      return top;
    }
    YamlNode names = listOf(problem.parties().keySet());
    return section(with(top.value().node(), List.of("graph", "agents"), names));
  }

  private static YamlNode listOf(Collection<String> words) {
    List<YamlNode> items =
        words.stream().<YamlNode>map(word -> new YamlNode.Scalar(0, word)).toList();
    return new YamlNode.Sequence(0, items, items.size(), 1);
  }

  private static boolean lacksAgents(ConfigValue value) {
    if (value.isScalar() || value.isList() || value.section().has("agents")) {
      return false;
    }
    ConfigSection graph = value.section();
    return graph.has("kind") || graph.items("sequence").stream().anyMatch(Variants::lacksAgents);
  }

  /**
   * Reads the file again for other agents, among whom a shared data file is split. They are put on
   * a star, since the file's own method may not suit the variant's graph.
   */
  private ProblemFile readFor(List<String> agents) {
    YamlNode star = with(null, List.of("kind"), new YamlNode.Scalar(0, "star"));
    YamlNode graph = with(star, List.of("agents"), listOf(agents));
    ConfigSection top = section(with(file.value().node(), List.of("graph"), graph));
    return ProblemFile.read(problem.file(), document(top), problem.jars());
  }

  /** Only prox stops by itself, since its later rounds would add nothing. */
  private Variant read(Draft draft) {
    try {
      ConfigSection top = withAgents(section(draft.top()));
      Graph graph = GraphReader.read(document(top));
      ProblemFile own =
          byAgents.computeIfAbsent(Set.copyOf(graph.names()), names -> readFor(graph.names()));
      RunSettings settings = new RunSettings(graph, RunSettings.PARAMETERS.read(top));
      MethodSpec method = settings.method();
      double tolerance =
          (settings.stop().isExact() ? StopRule.DEFAULT : settings.stop()).tolerance();
      settings =
          settings.with(
              RunSettings.STOP, new StopRule(method.traits().implicit() ? tolerance : 0, rounds));
      SettingsCheck.ofCode(top, method, problem.jars().methods());
      SettingsCheck.ofRun(top, settings, problem.jars().methods(), own.parties(), own.layout());
      return new Variant(draft.label(), own, settings, "");
    } catch (BadInputException e) {
      return new Variant(
          draft.label(),
          problem,
          null,
          String.valueOf(e.getMessage())
              .replace(problem.file() + ": ", "")
              .replaceFirst("^(method|links|oracle): ", ""));
    }
  }
}
