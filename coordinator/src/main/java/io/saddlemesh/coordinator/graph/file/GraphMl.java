package io.saddlemesh.coordinator.graph.file;

import io.saddlemesh.common.BadInputException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Reads GraphML with the JDK's XML parser. A document type is skipped unread, so no entity is ever
 * declared, fetched or expanded. A node's name is its attribute {@code label} or {@code name}, or
 * the label that yEd draws.
 *
 * <p>jgrapht-io 1.5.2 cannot stand in: its importers open the files that a document type or an
 * entity names, and give no line for a node or an edge.
 */
final class GraphMl {
  private static final int MOST_LEVELS = 64;

  private final XMLStreamReader xml;
  private final GraphListing listing;
  private final Map<String, String> attributeNames = new HashMap<>();
  private String defaultWeight = "";
  private boolean directed;
  private boolean hasGraph;

  private GraphMl(XMLStreamReader xml, GraphListing listing) {
    this.xml = xml;
    this.listing = listing;
  }

  static void read(String text, GraphListing listing) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty("jdk.xml.maxElementDepth", MOST_LEVELS);
    String body = text.stripLeading();
    int skipped =
        (int) text.chars().limit(text.length() - body.length()).filter(c -> c == '\n').count();
    if (skipped > 0) {
      // An XML declaration has to come first, so the blank lines go behind the first tag.
      body = body.replaceFirst(">", ">" + "\n".repeat(skipped));
    }
    try {
      new GraphMl(factory.createXMLStreamReader(new StringReader(body)), listing).document();
    } catch (XMLStreamException e) {
      String cause = String.valueOf(e.getMessage()).replaceFirst("(?s).*?Message: ", "");
      throw listing.error(
          e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNumber()),
          "not valid XML: "
              + cause
              + (text.contains("<!ENTITY")
                  ? " Entities are never resolved: write the text out."
                  : ""));
    }
  }

  private void document() throws XMLStreamException {
    while (xml.next() != XMLStreamConstants.START_ELEMENT) {
      // Only comments and declarations come before the root.
    }
    if (!xml.getLocalName().equals("graphml")) {
      throw error(
          "this XML starts with <" + xml.getLocalName() + ">, but GraphML starts with <graphml>");
    }
    while (xml.hasNext()) {
      if (xml.next() == XMLStreamConstants.START_ELEMENT) {
        element();
      }
    }
  }

  private void element() throws XMLStreamException {
    switch (xml.getLocalName()) {
      case "key" -> key();
      case "graph" -> graph();
      case "node" -> node();
      case "edge" -> edge();
      case "hyperedge" -> throw error("a hyperedge cannot be a link: list its pairs as edges");
      default -> contents();
    }
  }

  private void key() throws XMLStreamException {
    String id = required("id");
    String name = attribute("attr.name", id).toLowerCase(Locale.ROOT);
    boolean edgeWeight = name.equals("weight") && !attribute("for", "all").equals("node");
    attributeNames.put(id, name);
    String fallback = contents().getOrDefault("default", "");
    defaultWeight = edgeWeight ? fallback : defaultWeight;
  }

  private void graph() {
    if (hasGraph) {
      throw error("a second graph starts here; the file must hold one, with none nested in it");
    }
    hasGraph = true;
    directed = attribute("edgedefault", "").equals("directed");
  }

  private void node() throws XMLStreamException {
    int line = line();
    String id = required("id");
    Map<String, String> data = contents();
    listing.node(
        line,
        id,
        data.getOrDefault("label", data.getOrDefault("name", data.getOrDefault("NodeLabel", ""))));
  }

  private void edge() throws XMLStreamException {
    int line = line();
    String from = required("source");
    String to = required("target");
    boolean oneWay =
        Set.of("true", "1").contains(attribute("directed", Boolean.toString(directed)));
    String weight = attribute("weight", defaultWeight);
    listing.edge(line, from, to, contents().getOrDefault("weight", weight), oneWay);
  }

  /** Reads to the end of the element, and returns the texts within by attribute or tag name. */
  private Map<String, String> contents() throws XMLStreamException {
    Map<String, String> texts = new HashMap<>();
    Deque<String> open = new ArrayDeque<>(List.of(""));
    StringBuilder text = new StringBuilder();
    while (!open.isEmpty()) {
      xml.next();
      if (xml.isCharacters()) {
        text.append(xml.getText());
      } else if (xml.isStartElement() || xml.isEndElement()) {
        if (!text.toString().isBlank()) {
          texts.putIfAbsent(open.element(), text.toString().strip());
        }
        text.setLength(0);
        if (xml.isEndElement()) {
          open.pop();
        } else {
          open.push(contentName());
        }
      }
    }
    return texts;
  }

  private String contentName() {
    if (xml.getLocalName().equals("graph")) {
      graph();
    }
    String key = attribute("key", "");
    return xml.getLocalName().equals("data")
        ? attributeNames.getOrDefault(key, key)
        : xml.getLocalName();
  }

  private String attribute(String name, String fallback) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), fallback);
  }

  private String required(String name) {
    String value = attribute(name, "");
    if (value.isEmpty()) {
      throw error("<" + xml.getLocalName() + "> lacks its '" + name + "'");
    }
    return value;
  }

  private int line() {
    return xml.getLocation().getLineNumber();
  }

  private BadInputException error(String cause) {
    return listing.error(line(), cause);
  }
}
