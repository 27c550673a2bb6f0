package io.saddlemesh.cli.config.section;

import io.saddlemesh.common.Text;
import io.saddlemesh.data.program.ProgramFiles;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.QuadraticProgram;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What {@code check} says of an LP or MPS file, with its names as patterns for a problem file. */
public final class ModelFileSummary {
  private static final int MOST_PATTERNS = 20;

  /** A number, or several with only punctuation between them, as in a date. */
  private static final Pattern INDEX = Pattern.compile("\\d+([-_:.]\\d+)*+");

  private ModelFileSummary() {}

  /** Passes on labelled lines, and returns the notes on the file. */
  public static List<String> describe(Path file, BiConsumer<String, String> lines) {
    List<String> notes = new ArrayList<>();
    QuadraticProgram program =
        ProgramRounding.asMeant(file, ProgramFiles.read(file, true, notes::add), notes);
    ProgramLimits.check(file, new ProgramPart(program, Set.of(), Set.of()), notes);
    lines.accept("objective", ProgramSpec.objectiveOf(program));
    list("variables", program.variables().stream().map(QuadraticProgram.Variable::name), lines);
    list("rows", program.rows().stream().map(QuadraticProgram.Row::name), lines);
    lines.accept("nonzeros", Text.grouped(program.nonzeros()));
    return notes;
  }

  private static void list(String label, Stream<String> names, BiConsumer<String, String> lines) {
    Map<String, List<String>> series =
        names.collect(
            Collectors.groupingBy(
                name -> INDEX.matcher(name).replaceAll("*"),
                LinkedHashMap::new,
                Collectors.toList()));
    lines.accept(label, Text.grouped(series.values().stream().mapToLong(List::size).sum()));
    series.entrySet().stream()
        .limit(MOST_PATTERNS)
        .forEach(each -> lines.accept("", "  " + line(each.getKey(), each.getValue())));
    if (series.size() > MOST_PATTERNS) {
      lines.accept("", "  and " + Text.count(series.size() - MOST_PATTERNS, "more pattern"));
    }
  }

  private static String line(String pattern, List<String> names) {
    return names.size() == 1
        ? names.get(0)
        : "%s  (%s, such as %s)".formatted(pattern, Text.grouped(names.size()), names.get(0));
  }
}
