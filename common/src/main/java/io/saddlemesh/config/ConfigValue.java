package io.saddlemesh.config;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.FileNames;
import io.saddlemesh.common.Limits;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.YamlNode.Mapping;
import io.saddlemesh.config.YamlNode.Scalar;
import io.saddlemesh.config.YamlNode.Sequence;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A value in a file, to be read as the type that its key calls for. Every refusal has the form
 * {@code FILE:LINE: KEY: cause}.
 *
 * @param line 0 for a value that no file holds
 * @param key the way to it from the top, such as {@code agents.north.objective[1].weight}
 */
public record ConfigValue(Path file, int line, String key, YamlNode node) {
  private static final int LONGEST_QUOTE = 60;
  private static final double MOST_SECONDS = 3650 * 86_400.0;

  /** A value that no file holds. Its refusals begin with the source, such as an option's name. */
  public static ConfigValue outsideFiles(String source, String key, YamlNode node) {
    return new ConfigValue(Path.of(source), 0, key, node);
  }

  /** The same for numbers, flags, words, lists and maps. */
  public static ConfigValue ofPlain(String source, String key, Object plain) {
    return outsideFiles(source, key, FlowText.read(FlowText.write(plain), Values.MOST_LEVELS));
  }

  public BadInputException error(String cause) {
    String text = key.isEmpty() ? cause : key + ": " + cause;
    return line == 0
        ? new BadInputException(file + ": " + text)
        : BadInputException.at(file, line, text);
  }

  /** Runs a check that knows nothing of files, and blames this value for its refusal. */
  public <T> T blamed(Supplier<T> action) {
    try {
      return action.get();
    } catch (BadInputException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  public void check(Runnable action) {
    blamed(
        () -> {
          action.run();
          return this;
        });
  }

  public BadInputException expected(String what) {
    if (node instanceof Scalar scalar) {
      String text = scalar.text();
      String shown =
          text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
      return error(
          "expected " + what + ", but found " + (text.isEmpty() ? "nothing" : "'" + shown + "'"));
    }
    return error("expected " + what + ", but found a " + (isList() ? "list" : "mapping"));
  }

  public boolean isList() {
    return node instanceof Sequence;
  }

  public boolean isScalar() {
    return node instanceof Scalar;
  }

  private boolean isNull() {
    return node instanceof Scalar scalar
        && (scalar.text().isEmpty() || scalar.text().equals("null"));
  }

  /** Reads a mapping, which may be left empty. */
  public ConfigSection section() {
    if (node instanceof Mapping mapping) {
      return new ConfigSection(this, mapping.entries());
    }
    if (isNull()) {
      return new ConfigSection(this, Map.of());
    }
    throw expected("'key: value' settings");
  }

  /** Reads a list. A lone value stands for a list of one, and nothing for an empty list. */
  public List<ConfigValue> items() {
    if (!(node instanceof Sequence sequence)) {
      return isNull() ? List.of() : List.of(this);
    }
    List<ConfigValue> items = new ArrayList<>(sequence.items().size());
    for (YamlNode item : sequence.items()) {
      items.add(item(items.size(), item));
    }
    return items;
  }

  private ConfigValue item(int index, YamlNode item) {
    return new ConfigValue(file, lineWithin(item.line()), key + "[" + (index + 1) + "]", item);
  }

  /** The line to blame for a part of this value. */
  int lineWithin(int partLine) {
    return line == 0 ? 0 : partLine;
  }

  public String text() {
    if (node instanceof Scalar scalar && !scalar.text().isEmpty()) {
      return scalar.text();
    }
    throw expected("a name or word");
  }

  public List<String> texts() {
    return items().stream().map(ConfigValue::text).toList();
  }

  /** Reads one of some words, in any case. */
  public String word(Collection<String> choices) {
    String word = text().toLowerCase(Locale.ROOT);
    if (!choices.contains(word)) {
      throw error("'" + text() + "' is not known" + Suggestions.advice(word, choices));
    }
    return word;
  }

  public boolean flag() {
    Boolean truth = node instanceof Scalar scalar ? YamlScalars.truth(scalar.text()) : null;
    if (truth == null) {
      throw expected("true or false");
    }
    return truth;
  }

  /** Reads a number that may be infinite. */
  public double bound() {
    double number = parse(node);
    if (Double.isNaN(number)) {
      boolean comma =
          node instanceof Scalar scalar && scalar.text().matches("[-+]?[\\d.]+,[\\d,.]+");
      throw expected(comma ? "a number with a decimal point and no commas" : "a number");
    }
    return number;
  }

  public double number() {
    double number = bound();
    if (Double.isInfinite(number)) {
      throw expected("a finite number");
    }
    return number;
  }

  public long whole(long least, long most) {
    double number = bound();
    if (number != Math.rint(number) || number < least || number > most) {
      throw expected(
          "a whole number from "
              + Text.grouped(least)
              + " up to the limit of "
              + Text.grouped(most));
    }
    return (long) number;
  }

  /** Reads a list of finite numbers, or one for every coordinate. */
  public Coordinates vector() {
    return isList() ? Coordinates.of(numbers(false)) : Coordinates.all(number());
  }

  /** Reads a vector whose entries may be infinite. */
  public Coordinates bounds() {
    return isList() ? Coordinates.of(numbers(true)) : Coordinates.all(bound());
  }

  /** Reads a list of rows of equal length. */
  public double[][] matrix() {
    List<ConfigValue> rows = items();
    if (!isList() || rows.isEmpty() || !rows.get(0).isList()) {
      throw error("expected a list of rows, such as [[1, 0], [0, 1]]");
    }
    double[][] matrix = new double[rows.size()][];
    for (int i = 0; i < matrix.length; i++) {
      matrix[i] = rows.get(i).numbers(false);
      if (matrix[i].length != matrix[0].length) {
        throw rows.get(i)
            .error(
                "this row has length "
                    + matrix[i].length
                    + ", but the first has length "
                    + matrix[0].length);
      }
    }
    return matrix;
  }

  private double[] numbers(boolean mayBeInfinite) {
    if (!(node instanceof Sequence sequence)) {
      throw expected("a list of numbers");
    }
    List<YamlNode> items = sequence.items();
    if (items.isEmpty() || items.size() > Limits.DIMENSION) {
      throw error(
          "a vector needs from 1 entry up to the limit of " + Text.grouped(Limits.DIMENSION));
    }
    double[] numbers = new double[items.size()];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = parse(items.get(i));
      if (!Double.isFinite(numbers[i])) {
        ConfigValue item = item(i, items.get(i));
        numbers[i] = mayBeInfinite ? item.bound() : item.number();
      }
    }
    return numbers;
  }

  private static double parse(YamlNode node) {
    return node instanceof Scalar scalar ? YamlScalars.number(scalar.text()) : Double.NaN;
  }

  /** Reads a time such as 500ms, 30s, 5m or 2h. A bare number is in seconds. */
  public Duration duration() {
    String text = node instanceof Scalar scalar ? scalar.text() : "";
    Matcher parts = Pattern.compile("([\\d.]+) ?(ms|s|m|min|h|d|)").matcher(text);
    double seconds =
        parts.matches() ? YamlScalars.number(parts.group(1)) * unit(parts.group(2)) : Double.NaN;
    if (Double.isNaN(seconds) || seconds > MOST_SECONDS) {
      throw expected("a time such as 500ms, 30s, 5m or 2h, up to 3650d");
    }
    return Duration.ofNanos(Math.round(seconds * 1e9));
  }

  private static double unit(String name) {
    return switch (name) {
      case "ms" -> 1e-3;
      case "m", "min" -> 60;
      case "h" -> 3600;
      case "d" -> 86_400;
      default -> 1;
    };
  }

  /** Reads a path relative to the file. Windows' backslashes and a leading ~/ work too. */
  public Path path() {
    try {
      if (text().startsWith("~/")) {
        return Path.of(System.getProperty("user.home"), text().substring(2));
      }
      Path written = file.resolveSibling(text());
      return Files.exists(written) ? written : file.resolveSibling(text().replace('\\', '/'));
    } catch (InvalidPathException e) {
      Optional<String> locale =
          FileNames.localeFault().filter(fault -> !text().matches("\\p{ASCII}*"));
      throw error("'" + text() + "' cannot be a path here: " + locale.orElse(e.getReason()));
    }
  }

  public Path existingFile() {
    Path path = path();
    if (Files.isDirectory(path)) {
      throw error(path + " is a folder, not a file");
    }
    if (!Files.exists(path)) {
      throw error("there is no file " + path + " (paths are relative to the file that names them)");
    }
    try {
      // Messages read better without "a/../", but behind a symbolic link that would be another
      // file.
      return Files.isSameFile(path, path.normalize()) ? path.normalize() : path;
    } catch (IOException e) {
      return path;
    }
  }
}
