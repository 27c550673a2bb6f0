package io.saddlemesh.data.spec;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.TextFiles;
import io.saddlemesh.data.text.DecimalMark;
import java.nio.charset.Charset;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The settings that settle an ambiguous file. What is null is worked out from the file. */
public record FormatSettings(
    @Nullable Boolean libsvm,
    @Nullable Byte delimiter,
    @Nullable DecimalMark decimal,
    @Nullable Boolean header,
    int skip,
    @Nullable Integer footer,
    @Nullable Boolean comments,
    @Nullable Charset encoding,
    @Nullable Integer firstIndex) {
  private static final int MOST_SKIPPED = 10_000;
  private static final int LONGEST_FOOTER = 100;

  public static FormatSettings of(Map<String, String> settings) {
    for (String key : settings.keySet()) {
      if (!DataSpec.FORMAT_KEYS.contains(key)) {
        throw new BadInputException(
            "unknown data setting '"
                + key
                + "'; there are "
                + String.join(", ", DataSpec.FORMAT_KEYS));
      }
    }
    Integer skip = count(settings, "skip", MOST_SKIPPED);
    return new FormatSettings(
        libsvm(settings.get("format")),
        delimiter(settings.get("delimiter")),
        decimal(settings.get("decimal")),
        flag(settings, "header"),
        skip == null ? 0 : skip,
        count(settings, "footer", LONGEST_FOOTER),
        flag(settings, "comments"),
        encoding(settings.get("encoding")),
        count(settings, "first-index", 1));
  }

  public DecimalMark decimalOrUnsettled() {
    return decimal == null ? DecimalMark.UNSETTLED : decimal;
  }

  private static @Nullable Boolean libsvm(@Nullable String value) {
    if (value == null) {
      return null;
    }
    return switch (Spelling.nameKey(value)) {
      case "libsvm", "svmlight" -> true;
      case "table", "csv", "tsv" -> false;
      default -> throw bad("format", "table or libsvm", value);
    };
  }

  private static @Nullable Byte delimiter(@Nullable String value) {
    if (value == null) {
      return null;
    }
    String symbol =
        switch (Spelling.nameKey(value)) {
          case "comma" -> ",";
          case "semicolon" -> ";";
          case "tab", "\\t" -> "\t";
          case "pipe" -> "|";
          case "whitespace", "space" -> " ";
          default -> value;
        };
    if (!symbol.matches("[\t -~&&[^\\p{Alnum}\".+#-]]")) {
      throw bad(
          "delimiter", "comma, semicolon, tab, pipe, whitespace or a punctuation mark", value);
    }
    return (byte) symbol.charAt(0);
  }

  private static @Nullable DecimalMark decimal(@Nullable String value) {
    if (value == null) {
      return null;
    }
    return switch (Spelling.nameKey(value)) {
      case "point", "dot", "." -> DecimalMark.POINT;
      case "comma", "," -> DecimalMark.COMMA;
      default -> throw bad("decimal", "point or comma", value);
    };
  }

  private static @Nullable Boolean flag(Map<String, String> settings, String key) {
    String value = settings.get(key);
    if (value == null) {
      return null;
    }
    return switch (Spelling.nameKey(value)) {
      case "true", "yes" -> true;
      case "false", "no" -> false;
      default -> throw bad(key, "true or false", value);
    };
  }

  private static @Nullable Integer count(Map<String, String> settings, String key, int most) {
    String value = settings.get(key);
    if (value == null) {
      return null;
    }
    if (!value.matches("[0-9]{1,9}") || Integer.parseInt(value) > most) {
      throw bad(key, most == 1 ? "0 or 1" : "a whole number from 0 to " + most, value);
    }
    return Integer.valueOf(value);
  }

  private static @Nullable Charset encoding(@Nullable String value) {
    return value == null ? null : TextFiles.encoding(value);
  }

  private static BadInputException bad(String key, String expected, @Nullable String value) {
    return new BadInputException("`" + key + "` must be " + expected + ", not '" + value + "'");
  }
}
