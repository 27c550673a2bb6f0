package io.saddlemesh.coordinator.graph.file;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.graph.GraphBuilder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The nodes and edges of a file as it lists them, and the rules that all formats share. */
final class GraphListing {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++([.,]\\d*+)?|[.,]\\d++)([eE][-+]?\\d++)?");
  private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2},\\d{3}");

  private static final Pattern GROUPED =
      Pattern.compile("[1-9]\\d{0,2}(?:([,. '\\u202f])\\d{3})++(?!\\1)[.,]\\d++");

  private record Node(int line, String id, String label) {}

  private record Link(int line, String from, String to, String weight, boolean directed) {}

  private final Path file;
  private final GraphFile.Options options;
  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private final List<Link> links = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final boolean keepsDirection;
  private boolean idsAreNames;

  GraphListing(Path file, GraphFile.Options options, boolean keepsDirection) {
    this.keepsDirection = keepsDirection;
    this.file = file;
    this.options = options;
  }

  /** Whether a text is a number with a decimal point or comma. */
  static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }

  BadInputException error(int line, String cause) {
    return BadInputException.at(file, line, cause);
  }

  boolean ignoresWeights() {
    return options.ignoreWeights();
  }

  /** Whether a pair of names is a directed edge, unless the file says that it is not. */
  boolean keepsDirection() {
    return keepsDirection;
  }

  void note(String note) {
    notes.add(note);
  }

  /** A whole number in a range, such as the number of a node. */
  int whole(int line, String text, int least, int most) {
    int number = text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
    if (number < least || number > most) {
      throw error(
          line,
          "expected a whole number from %s to %s, but found '%s'"
              .formatted(least, Text.grouped(most), text));
    }
    return number;
  }

  /** Lets the declared nodes go by their ids unless all of these are numbers. */
  void preferWordIds() {
    idsAreNames = !nodes.keySet().stream().allMatch(GraphListing::isNumber);
  }

  /** Declares a node, whose label may be empty. Once any is declared, all have to be. */
  void node(int line, String id, String label) {
    Node first = nodes.put(id, new Node(line, id, label.strip()));
    if (first != null) {
      throw error(line, "the node " + id + " was already declared on line " + first.line());
    }
    at(line, () -> Graph.checkSize(nodes.size(), 0));
  }

  /** Lists an edge, whose weight is empty if it has none. */
  void edge(int line, String from, String to, String weight, boolean directed) {
    links.add(
        new Link(
            line,
            from,
            to,
            options.ignoreWeights() ? "" : ungrouped(Spelling.narrow(Spelling.tidy(weight))),
            directed));
    at(line, () -> Graph.checkSize(0, links.size()));
  }

  /** Drops the marks between thousands where a different decimal mark shows what they are. */
  private static String ungrouped(String number) {
    Matcher grouped = GROUPED.matcher(number);
    return grouped.matches() ? number.replace(grouped.group(1), "") : number;
  }

  /** Adds everything to a graph, and returns the notes. */
  List<String> addTo(GraphBuilder graph) {
    if (nodes.isEmpty() && links.isEmpty()) {
      throw error(1, "the file lists no edges");
    }
    boolean labelled = !idsAreNames && hasDistinctLabels();
    for (Node node : nodes.values()) {
      at(node.line(), () -> graph.agent(labelled ? node.label() : node.id()));
    }
    boolean decimalCommas =
        links.stream()
            .anyMatch(
                link -> link.weight().contains(",") && !THOUSANDS.matcher(link.weight()).matches());
    for (Link link : links) {
      at(
          link.line(),
          () -> {
            String from = name(link.from(), labelled);
            String to = name(link.to(), labelled);
            double weight = weight(link.weight(), decimalCommas);
            graph.edge(from, to, weight);
            if (keepsDirection && !link.directed() && !from.equals(to) && weight > 0) {
              graph.edge(to, from, weight);
            }
          });
    }
    checkDirection(labelled);
    long unweighted = links.stream().filter(link -> link.weight().isEmpty()).count();
    if (unweighted > 0 && unweighted < links.size()) {
      note("gave the weight 1 to " + Text.count(unweighted, "edge") + " that had none");
    }
    notes.addAll(graph.notes());
    return notes;
  }

  private boolean hasDistinctLabels() {
    Set<String> labels =
        nodes.values().stream()
            .map(Node::label)
            .filter(label -> !label.isEmpty())
            .collect(Collectors.toSet());
    if (!labels.isEmpty() && labels.size() < nodes.size()) {
      note("the nodes go by their ids, since some labels are missing or repeated");
    }
    return !labels.isEmpty() && labels.size() == nodes.size();
  }

  private String name(String id, boolean labelled) {
    Node node = nodes.get(id);
    if (node == null && !nodes.isEmpty()) {
      throw new BadInputException("an edge ends at " + id + ", but no node has that id");
    }
    return node != null && labelled ? node.label() : id;
  }

  private static double weight(String text, boolean decimalCommas) {
    if (text.isEmpty()) {
      return 1;
    }
    String remedy = "; 'weights: ignore' under 'graph' gives every edge the weight 1";
    if (!isNumber(text)) {
      throw new BadInputException("the weight '" + text + "' is not a number" + remedy);
    }
    if (decimalCommas
        ? text.contains(".") && THOUSANDS.matcher(text.replace('.', ',')).matches()
        : text.contains(",")) {
      throw new BadInputException(
          "the mark in the weight "
              + text
              + " may set off decimals or thousands, so write all weights with a decimal point and nothing between thousands"
              + remedy);
    }
    double weight = Double.parseDouble(text.replace(',', '.'));
    if (weight < 0) {
      throw new BadInputException(
          "the weight " + text + " is negative, but weights must be positive" + remedy);
    }
    return weight;
  }

  /** A directed graph that lists every edge both ways is an undirected one. */
  private void checkDirection(boolean labelled) {
    if (keepsDirection && links.stream().noneMatch(Link::directed)) {
      note(Notes.warning("the file's edges are undirected, so 'direction: keep' changes nothing"));
    }
    if (keepsDirection || options.ignoreDirection()) {
      return;
    }
    Set<List<String>> arcs =
        links.stream()
            .filter(Link::directed)
            .map(link -> List.of(link.from(), link.to()))
            .collect(Collectors.toSet());
    for (Link link : links) {
      if (link.directed() && !arcs.contains(List.of(link.to(), link.from()))) {
        throw error(
            link.line(),
            "the graph is directed: the edge from "
                + name(link.from(), labelled)
                + " to "
                + name(link.to(), labelled)
                + " has none back, but neighbours must talk both ways. If they can, set 'direction: ignore' under 'graph'; to run on the directed graph, set 'direction: keep'");
      }
    }
  }

  /** Runs a check, and puts the line before its refusal. */
  void at(int line, Runnable action) {
    try {
      action.run();
    } catch (BadInputException e) {
      throw error(line, String.valueOf(e.getMessage()));
    }
  }
}
