package io.saddlemesh.cli.config.yaml;

import io.saddlemesh.common.BadInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Puts the YAML parser's complaints in terms of what people do wrong. */
final class YamlSyntax {
  private YamlSyntax() {}

  /**
   * Undoes two harmless accidents, keeping every line in its place: no-break spaces between tokens,
   * as pasted from a web page, and comments saved in a code page that YAML cannot hold.
   */
  static String mend(String text) {
    if (text.indexOf('\u00a0') < 0 && StreamReader.isPrintable(text)) {
      return text;
    }
    return text.lines()
        .map(
            line -> StreamReader.isPrintable(line) ? line : line.replaceFirst("(?s)(^|\\s)#.*", ""))
        .map(line -> line.replaceAll("(?<=^|[-:, \\u00a0])\\u00a0|\\u00a0(?=[\\s\\u00a0#]|$)", " "))
        .collect(Collectors.joining("\n"));
  }

  static BadInputException explain(Path file, String text, YamlEngineException failure) {
    List<String> lines = text.lines().toList();
    if (failure instanceof MarkedYamlEngineException marked
        && marked.getProblemMark().isPresent()) {
      int at = Math.min(marked.getProblemMark().get().getLine(), lines.size() - 1);
      return BadInputException.at(file, at + 1, cause(marked, lines.get(at)));
    }
    for (int at = 0; at < lines.size(); at++) {
      if (!StreamReader.isPrintable(lines.get(at))) {
        return BadInputException.at(
            file, at + 1, "this line has a control character; save the file as UTF-8 text");
      }
    }
    return new BadInputException(file + ": not valid YAML: " + failure.getMessage(), failure);
  }

  private static String cause(MarkedYamlEngineException failure, String line) {
    if (line.substring(0, line.length() - line.stripLeading().length()).contains("\t")) {
      return "this line is indented with a tab, which YAML forbids; use spaces";
    }
    String context = Objects.requireNonNullElse(failure.getContext(), "");
    int start = failure.getContextMark().map(Mark::getLine).orElse(0) + 1;
    String hint = "";
    if (context.contains("double-quoted") && line.contains("\\")) {
      hint =
          "; write a path with / or in single quotes, since \\ starts an escape in double quotes";
    } else if (line.startsWith("```")) {
      hint = "; remove the lines with ```, which belong to Markdown";
    } else if (context.contains("alias") || failure.getProblem().contains("alias")) {
      hint = "; put quotes round a value that starts with *";
    } else if (context.contains("flow")) {
      hint =
          "; check the commas and brackets from line "
              + start
              + " on, and put quotes round a name that holds any";
    } else if (context.contains("quoted")) {
      hint = "; check the quote that opens on line " + start;
    } else if (context.contains("simple key")) {
      hint = "; line " + start + " needs the form 'key: value', with a space after the colon";
    } else if (context.contains("block") || failure.getProblem().contains("not allowed here")) {
      hint = "; check the indentation, and the space after each colon, here and just above";
    }
    return "not valid YAML: " + failure.getProblem() + hint;
  }
}
