package io.saddlemesh.coordinator.graph.file;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the Graph Modelling Language: keys with a number, a quoted text or a list in brackets. A
 * node's name is its {@code label} or {@code name}; an edge's weight is its {@code weight} or
 * {@code value}.
 *
 * <p>jgrapht-io 1.5.2 cannot stand in: it reads the weight 5.0E-1 as 5, ignores {@code directed},
 * drops an edge that lacks an end, and overflows the stack on deep nesting.
 */
final class Gml {
  private static final Pattern TOKEN =
      Pattern.compile("\\s++|#.*+|\"[^\"]*+\"?|[\\[\\]]|[^\\s\\[\\]\"]++");

  private static final int MOST_LEVELS = 32;

  /** A key with its text, or with the pairs of its list. */
  private record Pair(int line, String key, String text, List<Pair> list) {
    String find(String wanted, String fallback) {
      for (Pair pair : list) {
        if (pair.key().equals(wanted)) {
          return pair.text();
        }
      }
      return fallback;
    }
  }

  private final Matcher tokens;
  private final GraphListing listing;
  private int line = 1;

  private Gml(String text, GraphListing listing) {
    this.tokens = TOKEN.matcher(text.replace("\r\n", "\n").replace('\r', '\n'));
    this.listing = listing;
  }

  static void read(String text, GraphListing listing) {
    Gml gml = new Gml(text, listing);
    List<Pair> graphs =
        gml.pairs(0, 1).stream().filter(pair -> pair.key().equals("graph")).toList();
    if (graphs.size() > 1) {
      throw listing.error(
          graphs.get(1).line(), "a second graph starts here; the file must hold one");
    }
    graphs.forEach(gml::graph);
  }

  private void graph(Pair graph) {
    boolean directed = !Set.of("0", "false").contains(graph.find("directed", "0"));
    for (Pair item : graph.list()) {
      if (item.key().equals("node")) {
        listing.node(item.line(), required(item, "id"), item.find("label", item.find("name", "")));
      } else if (item.key().equals("edge")) {
        String value = item.find("value", "");
        String weight = item.find("weight", GraphListing.isNumber(value) ? value : "");
        listing.edge(
            item.line(), required(item, "source"), required(item, "target"), weight, directed);
      }
    }
  }

  private String required(Pair item, String key) {
    String text = item.find(key, "");
    if (text.isEmpty()) {
      throw listing.error(item.line(), "this " + item.key() + " lacks its '" + key + "'");
    }
    return text;
  }

  private List<Pair> pairs(int depth, int opened) {
    if (depth > MOST_LEVELS) {
      throw listing.error(
          line, "the nesting is deeper than the limit of " + MOST_LEVELS + " levels");
    }
    List<Pair> pairs = new ArrayList<>();
    for (String key = next(); !key.equals(depth == 0 ? "" : "]"); key = next()) {
      if (key.isEmpty()) {
        throw listing.error(opened, "not valid GML: the '[' on this line is never closed");
      }
      pairs.add(pair(key, depth));
    }
    return pairs;
  }

  private Pair pair(String key, int depth) {
    int start = line;
    if (!Character.isLetter(key.charAt(0)) && key.charAt(0) != '_') {
      throw listing.error(
          start,
          "not valid GML: a key is expected in place of " + key.lines().findFirst().orElse(""));
    }
    String name = key.toLowerCase(Locale.ROOT);
    String value = next();
    if (value.isEmpty() || value.equals("]")) {
      throw listing.error(start, "not valid GML: '" + key + "' has no value");
    }
    return value.equals("[")
        ? new Pair(start, name, "", pairs(depth + 1, line))
        : new Pair(start, name, unquote(value, start), List.of());
  }

  /** The next token; empty at the end. */
  private String next() {
    while (tokens.find()) {
      String token = tokens.group();
      for (int at = token.indexOf('\n'); at >= 0; at = token.indexOf('\n', at + 1)) {
        line++;
      }
      if (!token.isBlank() && !token.startsWith("#")) {
        return token;
      }
    }
    return "";
  }

  private String unquote(String token, int start) {
    if (!token.startsWith("\"")) {
      return token;
    }
    if (token.length() == 1 || !token.endsWith("\"")) {
      throw listing.error(start, "not valid GML: a quote is never closed");
    }
    return token.contains("&")
        ? CharacterEntities.resolve(token.substring(1, token.length() - 1))
        : token.substring(1, token.length() - 1);
  }
}
