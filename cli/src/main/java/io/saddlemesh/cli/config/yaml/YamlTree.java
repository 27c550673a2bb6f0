package io.saddlemesh.cli.config.yaml;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.YamlNode;
import io.saddlemesh.config.YamlNode.Entry;
import io.saddlemesh.config.YamlNode.Mapping;
import io.saddlemesh.config.YamlNode.Scalar;
import io.saddlemesh.config.YamlNode.Sequence;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.Parser;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/**
 * Builds a tree from the YAML parser's events. Unlike the library's own tree, it applies the limits
 * while it grows, and keeps only a line number with each value, so that long vectors stay small.
 */
public final class YamlTree {
  private static final String MERGE = "<<";
  private static final int MOST_VALUES = 20_000_000;
  private static final int MOST_LEVELS = 32;
  private static final int LARGEST_BUFFER = 1 << 20;

  private final Path file;
  private final Parser parser;
  private final Map<String, YamlNode> anchors = new HashMap<>();
  private long values;

  private YamlTree(Path file, String text) {
    LoadSettings settings =
        LoadSettings.builder()
            .setCodePointLimit(Integer.MAX_VALUE)
            .setBufferSize(Math.min(text.length() + 2, LARGEST_BUFFER))
            .build();
    this.file = file;
    this.parser = new ParserImpl(settings, new StreamReader(settings, text));
  }

  /** Parses the text of a file, which must hold one document. */
  public static YamlNode parse(Path file, String text) {
    String mended = YamlSyntax.mend(text);
    try {
      return new YamlTree(file, mended).document();
    } catch (YamlEngineException e) {
      throw YamlSyntax.explain(file, mended, e);
    }
  }

  private YamlNode document() {
    YamlNode root = null;
    parser.next();
    while (!parser.checkEvent(Event.ID.StreamEnd)) {
      parser.next();
      YamlNode node = node(0);
      parser.next();
      if (!isBlank(node)) {
        if (root != null) {
          throw BadInputException.at(
              file, node.line(), "a second document starts here; remove the '---' above");
        }
        root = node;
      }
    }
    if (root == null) {
      throw BadInputException.at(file, 1, "the file is empty");
    }
    return root;
  }

  public static boolean isBlank(YamlNode node) {
    return node instanceof Scalar scalar && scalar.text().isEmpty();
  }

  private YamlNode node(int depth) {
    NodeEvent event = (NodeEvent) parser.next();
    int line = event.getStartMark().orElseThrow().getLine() + 1;
    if (event instanceof AliasEvent alias) {
      YamlNode target = anchored(alias.getAlias().getValue(), line);
      count(target.size(), depth + target.height(), line);
      return target;
    }
    count(1, depth, line);
    YamlNode node;
    if (event instanceof ScalarEvent scalar) {
      boolean isNull = scalar.isPlain() && scalar.getValue().equals("~");
      node = new Scalar(line, isNull ? "" : scalar.getValue());
    } else {
      node =
          event.getEventId() == Event.ID.SequenceStart
              ? sequence(line, depth)
              : mapping(line, depth);
    }
    if (event.getAnchor().isPresent()) {
      anchors.put(event.getAnchor().get().getValue(), node);
    }
    return node;
  }

  private YamlNode anchored(String name, int line) {
    YamlNode target = anchors.get(name);
    if (target == null) {
      throw BadInputException.at(
          file, line, "the alias *" + name + " needs a complete &" + name + " above it");
    }
    return target;
  }

  private void count(long more, int depth, int line) {
    values += more;
    if (values > MOST_VALUES) {
      throw BadInputException.at(
          file,
          line,
          "with its aliases expanded, the file has more values than the limit of "
              + Text.grouped(MOST_VALUES));
    }
    if (depth > MOST_LEVELS) {
      throw BadInputException.at(
          file, line, "the nesting is deeper than the limit of " + MOST_LEVELS + " levels");
    }
  }

  private YamlNode sequence(int line, int depth) {
    long before = values;
    int height = 0;
    List<YamlNode> items = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      YamlNode item = node(depth + 1);
      height = Math.max(height, item.height());
      items.add(item);
    }
    parser.next();
    return new Sequence(line, items, values - before + 1, height + 1);
  }

  private YamlNode mapping(int line, int depth) {
    long before = values;
    int height = 0;
    Map<String, Entry> entries = new LinkedHashMap<>();
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      YamlNode key = node(depth + 1);
      if (!(key instanceof Scalar name)) {
        throw BadInputException.at(
            file, key.line(), "a key must be a word, not a list or a mapping");
      }
      YamlNode value = node(depth + 1);
      height = Math.max(height, value.height());
      Entry first = entries.put(name.text(), new Entry(key.line(), value));
      if (first != null) {
        throw BadInputException.at(
            file,
            key.line(),
            "duplicate key '" + name.text() + "', first given on line " + first.line());
      }
    }
    parser.next();
    merge(entries);
    return new Mapping(line, entries, values - before + 1, height + 1);
  }

  /** Adds the keys that {@code <<} brings in. Own keys win, then earlier mappings. */
  private void merge(Map<String, Entry> entries) {
    Entry merge = entries.remove(MERGE);
    if (merge == null) {
      return;
    }
    for (YamlNode source :
        merge.value() instanceof Sequence list ? list.items() : List.of(merge.value())) {
      if (!(source instanceof Mapping mapping)) {
        throw BadInputException.at(
            file,
            merge.line(),
            "'<<' takes a mapping or a list of mappings, as in '<<: *defaults'");
      }
      mapping.entries().forEach(entries::putIfAbsent);
    }
  }
}
