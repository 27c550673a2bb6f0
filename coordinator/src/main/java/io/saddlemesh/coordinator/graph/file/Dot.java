package io.saddlemesh.coordinator.graph.file;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.graph.file.DotTokens.Token;
import io.saddlemesh.coordinator.graph.file.DotTokens.TokenType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads Graphviz's DOT language. Of the attributes it uses a node's {@code label} or {@code name},
 * and an edge's {@code weight} and {@code dir}.
 *
 * <p>jgrapht-io 1.5.2 cannot stand in: it does not tell a digraph from a graph, fails on the weight
 * 5.0E-1, and overflows the stack on deep nesting.
 */
final class Dot {
  private static final int MOST_LEVELS = 32;

  private final DotTokens tokens;
  private final GraphListing listing;
  private final Map<String, Integer> firstLines = new LinkedHashMap<>();
  private final Map<String, String> labels = new HashMap<>();
  private Token token;
  private boolean directed;

  private Dot(String text, GraphListing listing) {
    this.tokens = new DotTokens(text);
    this.listing = listing;
    this.token = tokens.next();
  }

  /** Whether a text starts as a DOT graph does, up to its opening brace. */
  static boolean starts(String text) {
    DotTokens tokens = new DotTokens(text);
    Token first = tokens.next();
    Token kind = first.is("strict") ? tokens.next() : first;
    if (!kind.is("graph") && !kind.is("digraph")) {
      return false;
    }
    Token name = tokens.next();
    return name.is("{") || (name.isName() && tokens.next().is("{"));
  }

  static void read(String text, GraphListing listing) {
    Dot dot = new Dot(text, listing);
    dot.accept("strict");
    dot.directed = dot.take().is("digraph");
    dot.block(Map.of(), 1);
    dot.accept(";");
    if (dot.token.type() != TokenType.END) {
      throw listing.error(dot.token.line(), "text follows the graph; the file must hold just one");
    }
    dot.firstLines.forEach((id, line) -> listing.node(line, id, dot.labels.getOrDefault(id, "")));
    listing.preferWordIds();
  }

  /** Reads an optional name and the statements in braces, and returns the nodes that they name. */
  private Set<String> block(Map<String, String> inherited, int depth) {
    if (depth > MOST_LEVELS) {
      throw listing.error(
          token.line(), "the nesting is deeper than the limit of " + MOST_LEVELS + " levels");
    }
    if (token.isName()) {
      name();
    }
    expect("{");
    Set<String> nodes = new LinkedHashSet<>();
    Map<String, String> edgeDefaults = new HashMap<>(inherited);
    while (!accept("}")) {
      if (accept("edge")) {
        edgeDefaults.putAll(attributes());
      } else if (accept("node") || accept("graph")) {
        attributes();
      } else if (!accept(";")) {
        statement(edgeDefaults, nodes, depth);
      }
    }
    return nodes;
  }

  private void statement(Map<String, String> edgeDefaults, Set<String> nodes, int depth) {
    int line = token.line();
    boolean subgraph = token.is("{") || token.is("subgraph");
    List<Set<String>> chain = new ArrayList<>(List.of(ends(edgeDefaults, depth)));
    while (token.is("--") || token.is("->")) {
      if (token.is("->") != directed) {
        throw unexpected(directed ? "'->' in a digraph" : "'--' in a graph without direction");
      }
      take();
      chain.add(ends(edgeDefaults, depth));
    }
    chain.forEach(nodes::addAll);
    Map<String, String> own = attributes();
    String label = own.getOrDefault("label", own.getOrDefault("name", ""));
    if (chain.size() == 1 && !subgraph && !label.isEmpty() && !label.equals("\\N")) {
      chain.get(0).forEach(id -> labels.put(id, label));
    }
    String weight = own.getOrDefault("weight", edgeDefaults.getOrDefault("weight", ""));
    String dir =
        own.getOrDefault("dir", edgeDefaults.getOrDefault("dir", directed ? "forward" : "none"));
    boolean oneWay = !dir.equals("none") && !dir.equals("both");
    for (int at = 1; at < chain.size(); at++) {
      for (String from : chain.get(dir.equals("back") ? at : at - 1)) {
        for (String to : chain.get(dir.equals("back") ? at - 1 : at)) {
          listing.edge(line, from, to, weight, oneWay);
        }
      }
    }
  }

  /** Reads a subgraph or a list of nodes. A setting such as {@code rankdir=LR} names none. */
  private Set<String> ends(Map<String, String> edgeDefaults, int depth) {
    if (accept("subgraph") || token.is("{")) {
      return block(edgeDefaults, depth + 1);
    }
    Set<String> nodes = new LinkedHashSet<>();
    do {
      int line = token.line();
      String id = name();
      if (accept("=")) {
        name();
        accept(",");
        return nodes;
      }
      while (accept(":")) {
        name();
      }
      firstLines.putIfAbsent(id, line);
      listing.at(line, () -> Graph.checkSize(firstLines.size(), 0));
      nodes.add(id);
    } while (accept(","));
    return nodes;
  }

  private Map<String, String> attributes() {
    Map<String, String> attributes = new HashMap<>();
    while (accept("[")) {
      while (!accept("]")) {
        if (!accept(",") && !accept(";")) {
          String key = name();
          attributes.put(key, accept("=") ? name() : "true");
        }
      }
    }
    return attributes;
  }

  private String name() {
    if (!token.isName()) {
      throw unexpected("a name");
    }
    StringBuilder name = new StringBuilder(take().text());
    while (accept("+")) {
      if (token.type() != TokenType.QUOTED) {
        throw unexpected("a quoted text");
      }
      name.append(take().text());
    }
    return name.toString();
  }

  private Token take() {
    Token taken = token;
    token = tokens.next();
    return taken;
  }

  private boolean accept(String wanted) {
    boolean found = token.is(wanted);
    if (found) {
      take();
    }
    return found;
  }

  private void expect(String wanted) {
    if (!accept(wanted)) {
      throw unexpected("'" + wanted + "'");
    }
  }

  private BadInputException unexpected(String wanted) {
    String found =
        switch (token.type()) {
          case END -> "the file ends";
          case UNCLOSED -> "found a " + token.text() + " that is never closed";
          default -> "found '" + token.text() + "'";
        };
    return listing.error(token.line(), "not valid DOT: expected " + wanted + ", but " + found);
  }
}
