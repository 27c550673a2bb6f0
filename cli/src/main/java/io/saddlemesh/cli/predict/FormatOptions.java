package io.saddlemesh.cli.predict;

import io.saddlemesh.data.spec.DataSpec;
import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** The settings of a problem file that settle an ambiguous data file, as options. */
public final class FormatOptions {
  private final Map<String, String> settings = new HashMap<>();

  @Option(names = "--format", paramLabel = "KIND", description = "table or libsvm.")
  void format(String value) {
    settings.put("format", value);
  }

  @Option(
      names = "--delimiter",
      paramLabel = "NAME",
      description = "comma, semicolon, tab, pipe or whitespace.")
  void delimiter(String value) {
    settings.put("delimiter", value);
  }

  @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma.")
  void decimal(String value) {
    settings.put("decimal", value);
  }

  @Option(
      names = "--header",
      paramLabel = "true|false",
      description = "Whether a line names the columns.")
  void header(String value) {
    settings.put("header", value);
  }

  @Option(names = "--skip", paramLabel = "N", description = "Lines to leave out above the table.")
  void skip(String value) {
    settings.put("skip", value);
  }

  @Option(names = "--footer", paramLabel = "N", description = "Lines to leave out below the table.")
  void footer(String value) {
    settings.put("footer", value);
  }

  @Option(
      names = "--comments",
      paramLabel = "true|false",
      description = "Whether lines that start with # are left out.")
  void comments(String value) {
    settings.put("comments", value);
  }

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "A code page, such as windows-1251.")
  void encoding(String value) {
    settings.put("encoding", value);
  }

  @Option(names = "--first-index", paramLabel = "0|1", description = "Where LIBSVM indices start.")
  void firstIndex(String value) {
    settings.put("first-index", value);
  }

  /** The options given, by their key in a problem file. */
  public Map<String, String> settings() {
    return settings;
  }

  /** Rewrites a message about a setting, such as {@code `decimal: comma`}, to name the option. */
  public static String asOptions(String message) {
    String keys = "`(" + String.join("|", DataSpec.FORMAT_KEYS) + ")";
    return message.replaceAll(keys + ": (\\w+)`", "--$1 $2").replaceAll(keys + "`", "--$1");
  }
}
