package io.saddlemesh.cli.config.section;

import io.saddlemesh.cli.config.yaml.ConfigDocument;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.data.program.ProgramFiles;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.ProgramSplit;
import io.saddlemesh.optim.program.QuadraticProgram;
import io.saddlemesh.optim.program.Renaming;
import io.saddlemesh.protocol.layout.Sharing;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One party's key {@code program}.
 *
 * @param strict whether every listed name must be another party's too
 * @param solution where the party keeps its solution; null for nowhere
 */
public record ProgramSpec(
    Path file, ProgramPart part, boolean strict, @Nullable SolutionFile solution) {
  private static final String RELAX = "relax";

  private static final Parameter<Path> FILE =
      Parameter.required("file", ValueType.FILE, "An LP or MPS file, which may be gzipped.");
  private static final Parameter<List<ConfigValue>> SHARED =
      Parameter.optional(
          "shared",
          JoinedNames.TYPE,
          null,
          "Variables that are one with other parties' of the same name; * stands for any letters, and {COMMON: OWN} renames.");
  private static final Parameter<List<ConfigValue>> COUPLED =
      Parameter.optional(
          "coupled",
          JoinedNames.TYPE,
          null,
          "Rows that add up with other parties' of the same name; * stands for any letters, and {COMMON: OWN} renames.");
  private static final Parameter<Boolean> STRICT =
      Parameter.optional(
          "strict",
          ValueType.FLAG,
          false,
          "Whether a listed name that no other party has is refused.");
  private static final Parameter<String> INTEGERS =
      Parameter.optional(
          "integers",
          ValueType.word(List.of("refuse", RELAX)),
          "refuse",
          "Whether integer variables are refused, or taken as continuous.");
  private static final String ON_SEPARATORS =
      "Whether the root may solve for a few private unknowns, which keeps long horizons sparse.";
  private static final Parameter<Boolean> SEPARATORS =
      Parameter.optional("separators", ValueType.FLAG, false, ON_SEPARATORS);
  private static final Parameter<Boolean> POOLED_SEPARATORS =
      Parameter.optional("separators", ValueType.FLAG, true, ON_SEPARATORS);
  static final Parameters KEYS = Parameters.of(FILE, SHARED, COUPLED, STRICT, INTEGERS, SEPARATORS);
  static final Parameters POOLED_KEYS = Parameters.of(FILE, INTEGERS, POOLED_SEPARATORS);

  /** Reads a party's programme; null if it has none. */
  public static @Nullable ProgramSpec read(ConfigDocument document, ConfigSection party) {
    if (!party.has("program")) {
      return null;
    }
    refuseOtherKinds(party);
    refuseOtherKinds(document.top());
    ConfigSection keys = KEYS.allow(party.get("program").section());
    Path file = FILE.read(keys);
    QuadraticProgram program = load(document, file, keys);
    List<String> variables =
        program.variables().stream().map(QuadraticProgram.Variable::name).toList();
    List<String> rows = program.rows().stream().map(QuadraticProgram.Row::name).toList();
    JoinedNames shared =
        new JoinedNames(keys.items(SHARED.key()), file, "variable", variables, rows);
    JoinedNames coupled = new JoinedNames(keys.items(COUPLED.key()), file, "row", rows, variables);
    Renaming renaming = new Renaming(shared.renamed(), coupled.renamed());
    ProgramPart part =
        new ProgramPart(program, shared.own(), coupled.own(), SEPARATORS.read(keys), renaming);
    ProgramLimits.check(file, part, document.notes());
    return new ProgramSpec(file, part, STRICT.read(keys), null);
  }

  /** Reads the pooled file that the top of a problem file names, and splits it among the agents. */
  public static List<ProgramSpec> readPooled(ConfigDocument document, int agents) {
    refuseOtherKinds(document.top());
    ConfigSection keys = POOLED_KEYS.allow(document.top().get("program").section());
    Path file = FILE.read(keys);
    QuadraticProgram program = load(document, file, keys);
    ProgramLimits.check(file, new ProgramPart(program, Set.of(), Set.of()), document.notes());
    boolean separators = POOLED_SEPARATORS.read(keys);
    return ProgramSplit.of(program, agents).stream()
        .map(part -> new ProgramPart(part.program(), part.shared(), part.coupled(), separators))
        .map(part -> new ProgramSpec(file, part, false, null))
        .toList();
  }

  private static QuadraticProgram load(ConfigDocument document, Path file, ConfigSection keys) {
    QuadraticProgram program =
        ProgramFiles.read(file, INTEGERS.read(keys).equals(RELAX), document.notes()::add);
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

  /** The keys other than {@code file}, as they were written, for a deployed agent's file. */
  public static Map<String, Object> settings(
      ConfigSection keys, Function<ConfigValue, Object> asText) {
    Map<String, Object> settings = new LinkedHashMap<>();
    for (Parameter<List<ConfigValue>> names : List.of(SHARED, COUPLED)) {
      if (keys.has(names.key())) {
        settings.put(names.key(), names.read(keys).stream().map(asText).toList());
      }
    }
    for (Parameter<?> other : List.of(STRICT, INTEGERS, SEPARATORS)) {
      if (keys.has(other.key())) {
        settings.put(other.key(), other.read(keys));
      }
    }
    return settings;
  }

  Sharing offer() {
    Sharing.Goal goal = part.program().maximises() ? Sharing.Goal.MAXIMISE : Sharing.Goal.MINIMISE;
    return new Sharing(
        part.hasObjective() ? goal : Sharing.Goal.NONE,
        part.commonVariables(),
        part.senses(),
        strict);
  }

  /** One line on what the file was found to hold. */
  public String describe() {
    QuadraticProgram program = part.program();
    return "%s: %s, %s (%s shared), %s (%s coupled), %s"
        .formatted(
            file,
            objectiveOf(program),
            Text.count(program.variables().size(), "variable"),
            Text.grouped(part.shared().size()),
            Text.count(program.rows().size(), "row"),
            Text.grouped(part.coupled().size()),
            Text.count(program.nonzeros(), "nonzero"));
  }

  static String objectiveOf(QuadraticProgram program) {
    return (program.maximises() ? "maximises" : "minimises")
        + (program.products().isEmpty() ? " a linear objective" : " a quadratic objective");
  }
}
