package io.saddlemesh.coordinator.graph.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Resolves the numeric character references, and those that HTML 4 and XML name. */
final class CharacterEntities {
  private static final Pattern REFERENCE =
      Pattern.compile("&(#\\d{1,6}|#[xX]\\p{XDigit}{1,5}|\\p{Alpha}\\p{Alnum}{1,31});");
  private static final Map<String, Integer> NAMED = load();

  private CharacterEntities() {}

  private static Map<String, Integer> load() {
    try (InputStream in =
        requireNonNull(CharacterEntities.class.getResourceAsStream("entities.txt"))) {
      return Pattern.compile("(\\w+)=(\\d+)")
          .matcher(new String(in.readAllBytes(), UTF_8))
          .results()
          .collect(
              Collectors.toMap(entry -> entry.group(1), entry -> Integer.valueOf(entry.group(2))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The text with its references resolved. An unknown name stays as it is. */
  static String resolve(String text) {
    return REFERENCE
        .matcher(text)
        .replaceAll(match -> Matcher.quoteReplacement(character(match.group(1))));
  }

  private static String character(String reference) {
    if (reference.startsWith("#")) {
      boolean hex = !Character.isDigit(reference.charAt(1));
      return Character.toString(Integer.parseInt(reference.substring(hex ? 2 : 1), hex ? 16 : 10));
    }
    Integer named = NAMED.get(reference);
    return named == null ? "&" + reference + ";" : Character.toString(named);
  }
}
