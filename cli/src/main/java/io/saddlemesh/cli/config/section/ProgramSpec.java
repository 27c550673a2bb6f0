package io.saddlemesh.cli.config.section;

import io.saddlemesh.cli.config.yaml.ConfigDocument;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.Suggestions;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.data.program.ProgramFiles;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.ProgramSplit;
import io.saddlemesh.optim.program.QuadraticProgram;
import io.saddlemesh.protocol.layout.Sharing;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One party's key {@code program}.
 *
 * @param solution where the party keeps its solution; null for nowhere
 */
public record ProgramSpec(Path file, ProgramPart part, @Nullable SolutionFile solution) {
  private static final int MOST_SUGGESTIONS = 5;

  private static final Parameter<Path> FILE =
      Parameter.required("file", ValueType.FILE, "An LP or MPS file, which may be gzipped.");
  public static final Parameter<List<String>> SHARED =
      Parameter.optional(
          "shared",
          ValueType.NAMES,
          null,
          "Variables that are one with other parties' of the same name; * stands for any letters.");
  public static final Parameter<List<String>> COUPLED =
      Parameter.optional(
          "coupled",
          ValueType.NAMES,
          null,
          "Rows that add up with other parties' of the same name; * stands for any letters.");
  private static final String ON_SEPARATORS =
      "Whether the root may solve for a few private unknowns, which keeps long horizons sparse.";
  private static final Parameter<Boolean> SEPARATORS =
      Parameter.optional("separators", ValueType.FLAG, false, ON_SEPARATORS);
  private static final Parameter<Boolean> POOLED_SEPARATORS =
      Parameter.optional("separators", ValueType.FLAG, true, ON_SEPARATORS);
  static final Parameters KEYS = Parameters.of(FILE, SHARED, COUPLED, SEPARATORS);
  static final Parameters POOLED_KEYS = Parameters.of(FILE, POOLED_SEPARATORS);

  /** Reads a party's programme; null if it has none. */
  public static @Nullable ProgramSpec read(ConfigDocument document, ConfigSection party) {
    if (!party.has("program")) {
      return null;
    }
    refuseOtherKinds(party);
    refuseOtherKinds(document.top());
    ConfigSection keys = KEYS.allow(party.get("program").section());
    Path file = FILE.read(keys);
    QuadraticProgram program = load(document, file);
    List<String> variables =
        program.variables().stream().map(QuadraticProgram.Variable::name).toList();
    List<String> rows = program.rows().stream().map(QuadraticProgram.Row::name).toList();
    Set<String> shared = matches(keys.items(SHARED.key()), variables, "variable", file, rows);
    Set<String> coupled = matches(keys.items(COUPLED.key()), rows, "row", file, variables);
    ProgramPart part = new ProgramPart(program, shared, coupled, SEPARATORS.read(keys));
    ProgramLimits.check(file, part, document.notes());
    return new ProgramSpec(file, part, null);
  }

  /** Reads the pooled file that the top of a problem file names, and splits it among the agents. */
  public static List<ProgramSpec> readPooled(ConfigDocument document, int agents) {
    refuseOtherKinds(document.top());
    ConfigSection keys = POOLED_KEYS.allow(document.top().get("program").section());
    Path file = FILE.read(keys);
    QuadraticProgram program = load(document, file);
    ProgramLimits.check(file, new ProgramPart(program, Set.of(), Set.of()), document.notes());
    boolean separators = POOLED_SEPARATORS.read(keys);
    return ProgramSplit.of(program, agents).stream()
        .map(part -> new ProgramPart(part.program(), part.shared(), part.coupled(), separators))
        .map(part -> new ProgramSpec(file, part, null))
        .toList();
  }

  private static QuadraticProgram load(ConfigDocument document, Path file) {
    QuadraticProgram program = ProgramFiles.read(file, document.notes()::add);
    document.hash(file);
    return ProgramRounding.asMeant(file, program, document.notes());
  }

  /** Refuses the keys of a problem in which every agent holds all variables. */
  public static void refuseOtherKinds(ConfigSection section) {
    for (String key : List.of("objective", "set", "start", "model", "data", "dimension")) {
      if (section.has(key)) {
        throw section
            .get(key)
            .error(
                "'%s' cannot go with 'program': the LP or MPS files hold the whole problem, and an agent without one only relays"
                    .formatted(key));
      }
    }
  }

  /** The names that match any pattern, in their own order. */
  private static Set<String> matches(
      List<ConfigValue> patterns, List<String> names, String kind, Path file, List<String> others) {
    Set<String> all = new LinkedHashSet<>(names);
    Set<String> matched = new HashSet<>();
    for (ConfigValue value : patterns) {
      String pattern = value.text();
      List<String> found =
          all.contains(pattern) ? List.of(pattern) : names.stream().filter(glob(pattern)).toList();
      if (found.isEmpty()) {
        throw value.error(
            "'%s' matches no %s of %s".formatted(pattern, kind, file)
                + advice(pattern, names, others));
      }
      if (!all.contains(pattern) && found.stream().anyMatch(ProgramFiles::isUnnamed)) {
        throw value.error(
            "'%s' matches rows of %s that have no name, and would be coupled by their place in the file; name them"
                .formatted(pattern, file));
      }
      matched.addAll(found);
    }
    all.retainAll(matched);
    return all;
  }

  private static Predicate<String> glob(String pattern) {
    String parts =
        Arrays.stream(pattern.split("\\*+", -1))
            .map(Pattern::quote)
            .collect(Collectors.joining(".*"));
    return Pattern.compile(parts).asMatchPredicate();
  }

  private static String advice(String pattern, List<String> names, List<String> others) {
    if (others.stream().anyMatch(glob(pattern))) {
      return "; it belongs under the other key: 'shared' lists variables, and 'coupled' lists rows";
    }
    return names.isEmpty()
        ? ", which has none"
        : "; the nearest names are "
            + String.join(", ", Suggestions.closest(pattern, names, MOST_SUGGESTIONS));
  }

  Sharing offer() {
    Sharing.Goal goal = part.program().maximises() ? Sharing.Goal.MAXIMISE : Sharing.Goal.MINIMISE;
    return new Sharing(
        part.hasObjective() ? goal : Sharing.Goal.NONE, List.copyOf(part.shared()), part.senses());
  }

  /** One line on what the file was found to hold. */
  public String describe() {
    QuadraticProgram program = part.program();
    return "%s: %s %s objective, %s (%s shared), %s (%s coupled), %s"
        .formatted(
            file,
            program.maximises() ? "maximises" : "minimises",
            program.products().isEmpty() ? "a linear" : "a quadratic",
            Text.count(program.variables().size(), "variable"),
            Text.grouped(part.shared().size()),
            Text.count(program.rows().size(), "row"),
            Text.grouped(part.coupled().size()),
            Text.count(
                program.rows().stream().mapToLong(row -> row.columns().length).sum(), "nonzero"));
  }
}
