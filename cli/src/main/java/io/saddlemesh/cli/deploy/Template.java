package io.saddlemesh.cli.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Fills the {@code {{key}}} gaps of a resource. Values are pasted as they are, so no user's name is
 * ever one: labels and folder names stand in for them.
 */
final class Template {
  private static final Pattern GAP = Pattern.compile("\\{\\{(\\w+)}}");

  private Template() {}

  static String read(String name) {
    try (InputStream in = Template.class.getResourceAsStream(name)) {
      return new String(requireNonNull(in, name).readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * A value of several lines is indented like its gap, and a line that is left empty is dropped.
   */
  static String fill(String name, Map<String, String> values) {
    StringBuilder text = new StringBuilder();
    for (String line : read(name).lines().toList()) {
      String lineBreak = "\n" + " ".repeat(line.length() - line.stripLeading().length());
      String filled =
          GAP.matcher(line)
              .replaceAll(
                  gap -> {
                    String value = requireNonNull(values.get(gap.group(1)), gap.group());
                    return Matcher.quoteReplacement(
                        value.stripTrailing().replaceAll("\n(?!\n)", lineBreak));
                  });
      if (line.isEmpty() || !filled.isBlank()) {
        text.append(filled).append('\n');
      }
    }
    return text.toString();
  }
}
