package io.saddlemesh.coordinator.graph.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.saddlemesh.common.TextFiles;
import io.saddlemesh.coordinator.graph.GraphBuilder;
import io.saddlemesh.coordinator.graph.file.EdgeRows.Row;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a graph file, telling the formats apart by their content. */
public final class GraphFile {
  private static final Pattern GML = Pattern.compile("(?im)^[ \\t]*+graph\\s*+\\[");
  private static final Pattern JSON = Pattern.compile("\\s*+(\\{\\s*+[\"}]|\\[\\s*+[\\[{])");
  private static final Pattern PAJEK = Pattern.compile("(?im)^[ \\t]*+\\*vertices\\s++\\d");
  private static final Pattern MATRIX_MARKET = Pattern.compile("(?i)\\s*+%%?MatrixMarket");
  private static final Pattern XML_ENCODING =
      Pattern.compile("\\s*+<\\?xml[^>]{0,40}?encoding\\s*+=\\s*+[\"'](?!(?i)utf)(\\w[\\w.-]*+)");

  /** The formats that are just lines of fields, and so may look alike. */
  public enum Format {
    EDGE_LIST,
    ADJACENCY_LIST,
    ADJACENCY_MATRIX
  }

  /**
   * The settings that settle an ambiguous file. What is null is worked out from the file.
   *
   * @param header whether an edge list or a matrix starts with the names of its columns
   * @param skip the number of lines to leave out at the top
   */
  public record Options(
      @Nullable Format format,
      @Nullable Boolean header,
      int skip,
      @Nullable Charset encoding,
      boolean ignoreWeights,
      boolean ignoreDirection) {}

  private GraphFile() {}

  /**
   * Adds the file's nodes and edges to a graph, under their own names.
   *
   * @return what was assumed, left out or merged, as lines for people
   * @throws BadInputException naming the file, the line and the cause
   */
  public static List<String> read(Path file, Options options, GraphBuilder into) {
    GraphListing listing = new GraphListing(file, options, into.keepsDirection());
    String text = blankFirstLines(decode(file, options.encoding(), listing), options.skip());
    if (options.format() != null) {
      readFields(text, options.format(), options.header(), listing);
    } else if (text.stripLeading().startsWith("<")) {
      GraphMl.read(text, listing);
    } else if (JSON.matcher(text).lookingAt()) {
      NodeLinkJson.read(text, listing);
    } else if (MATRIX_MARKET.matcher(text).lookingAt()) {
      MatrixMarket.read(text, listing);
    } else if (Dot.starts(text)) {
      Dot.read(text, listing);
    } else if (GML.matcher(text).find()) {
      Gml.read(text, listing);
    } else if (PAJEK.matcher(text).find()) {
      Pajek.read(text, listing);
    } else {
      boolean adjlist =
          file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.adjlist(\\.gz)?");
      readFields(text, adjlist ? Format.ADJACENCY_LIST : null, options.header(), listing);
    }
    return listing.addTo(into);
  }

  private static String decode(Path file, @Nullable Charset stated, GraphListing listing) {
    byte[] bytes = TextFiles.bytes(file, stated);
    String text = TextFiles.decode(bytes, 0, bytes.length);
    if (TextFiles.isUtf8(bytes, 0, bytes.length)) {
      return text;
    }
    Matcher declared = XML_ENCODING.matcher(text);
    if (stated == null && declared.lookingAt() && declaresUsable(declared.group(1))) {
      return decode(file, Charset.forName(declared.group(1)), listing);
    }
    listing.note(TextFiles.ASSUMED_ENCODING);
    return text;
  }

  /** Latin-1 is mostly declared for what is Windows-1252. */
  private static boolean declaresUsable(String encoding) {
    return Charset.isSupported(encoding) && !Charset.forName(encoding).equals(ISO_8859_1);
  }

  /** The later lines keep their numbers. */
  private static String blankFirstLines(String text, int count) {
    return count == 0
        ? text
        : text.lines().skip(count).collect(Collectors.joining("\n", "\n".repeat(count), ""));
  }

  private static void readFields(
      String text, @Nullable Format stated, @Nullable Boolean header, GraphListing listing) {
    List<Row> rows = EdgeRows.split(text);
    if (rows.isEmpty()) {
      return;
    }
    if (stated == Format.ADJACENCY_MATRIX) {
      MatrixTable.read(rows, header, listing);
    } else if (stated == Format.ADJACENCY_LIST) {
      AdjacencyList.read(text, rows, listing);
    } else if (stated != null
        || !(MatrixTable.readIfMatrix(rows, header, listing)
            || AdjacencyList.readIfList(text, rows, listing))) {
      EdgeList.read(rows, header, listing);
    }
  }
}
