package io.saddlemesh.cli.config.section;

import io.saddlemesh.agent.node.Party;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.result.Json;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.report.PartyPage;
import io.saddlemesh.storage.DiskFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The files NAME.json, NAME.csv and NAME.html, in which a party keeps its programme's solution. */
public record SolutionFile(DiskFolder folder, String agent, RunStamp stamp) {
  /** The folder of these files, inside that of a run or of a deployed agent. */
  public static final String FOLDER = PartyPage.FOLDER;

  private static final String JSON = ".json";
  private static final String CSV = ".csv";
  private static final int VERSION = 1;
  private static final int MOST_NAMES = 10;
  private static final int SHORTFALL_DIGITS = 6;

  /** The files of an agent. */
  public static SolutionFile of(Path out, String agent, boolean durable) {
    DiskFolder folder = new DiskFolder(out.resolve(FOLDER), durable);
    String stem = PartyPage.stem(agent);
    return new SolutionFile(
        folder, agent, new RunStamp(folder, stem + JSON, stem + CSV, stem + PartyPage.EXTENSION));
  }

  /** Deletes the solutions of an earlier run. */
  public static void deleteAll(Path out) {
    DiskFolder folder = new DiskFolder(out.resolve(FOLDER), false);
    for (String name : folder.list()) {
      if (name.endsWith(JSON) || name.endsWith(JSON + RunStamp.PREVIOUS)) {
        int at = name.lastIndexOf(JSON);
        for (String extension : List.of(CSV, PartyPage.EXTENSION, JSON)) {
          folder.delete(name.substring(0, at) + extension + name.substring(at + JSON.length()));
        }
      }
    }
    folder.path().toFile().delete();
  }

  /** The JSON file. */
  public Path path() {
    return folder.path().resolve(PartyPage.stem(agent) + JSON);
  }

  /**
   * The party, made to keep its solution here if it has a programme. A solution for another input
   * is set aside.
   */
  public Party keptBy(Party party) {
    if (!(party instanceof FileParty own) || own.program() == null) {
      return party;
    }
    stamp.onInput(party.fingerprint());
    ProgramSpec program =
        new ProgramSpec(own.program().file(), own.program().part(), own.program().strict(), this);
    return new FileParty(own.local(), own.rows(), program, own.studyTable(), own.warnings());
  }

  /** Writes the files, and returns what the party has to be told; empty if there is nothing. */
  String write(ProgramSolution solution, ProgramPart part, List<String> warnings) {
    SolutionTables tables = SolutionTables.of(solution);
    Map<String, @Nullable Object> head =
        Json.object("version", VERSION, "status", status(solution), "warnings", warnings);
    head.putAll(stamp.fields());
    Map<String, @Nullable Object> content = new LinkedHashMap<>(head);
    content.putAll(Json.fields((Record) solution));
    content.remove("digits");
    content.putAll(tables.accuracy());
    Map<String, @Nullable Object> page =
        Json.object(
            "party",
            agent,
            "maximises",
            part.program().maximises(),
            "shared",
            part.shared(),
            "coupled",
            part.coupled(),
            "columns",
            tables.forPage());
    page.putAll(head);
    page.put("digits", tables.digits() == null ? null : tables.digits().objective());
    List.of("objective", "residuals", "shortfalls_known")
        .forEach(key -> page.put(key, content.get(key)));

    folder.requireWritable();
    String stem = PartyPage.stem(agent);
    folder.replace(stem + JSON, out -> Json.writeIndented(content, out));
    folder.replace(stem + CSV, tables::writeCsv);
    folder.replace(stem + PartyPage.EXTENSION, out -> PartyPage.write(page, out));
    if (solution instanceof ProgramSolution.Infeasible proof) {
      return describe(proof);
    }
    return solution instanceof ProgramSolution.Unbounded proof
        ? String.join("", list("the objective improves without limit along a ray in ", proof.ray()))
        : "";
  }

  private static String describe(ProgramSolution.Infeasible proof) {
    List<String> parts = new ArrayList<>(list("its rows ", proof.rows()));
    parts.addAll(list("its bounds on ", proof.bounds()));
    List<String> conflicts = new ArrayList<>();
    proof
        .conflictingBounds()
        .forEach(
            (name, own) ->
                conflicts.add(
                    "%s (from %s to %s)"
                        .formatted(
                            name, Text.number(own.lower(), 10), Text.number(own.upper(), 10))));
    if (!conflicts.isEmpty()) {
      parts.add("its bounds on " + Text.list(conflicts, MOST_NAMES));
    }
    List<String> missed =
        proof.shortfalls().entrySet().stream()
            .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
            .map(row -> row.getKey() + " by " + Text.number(row.getValue(), SHORTFALL_DIGITS))
            .toList();
    String least =
        missed.isEmpty()
            ? ""
            : "; where the total shortfall is least, it misses " + Text.list(missed, MOST_NAMES);
    return parts.isEmpty()
        ? ""
        : "the certificate of infeasibility rests on " + String.join(", and on ", parts) + least;
  }

  private static String status(ProgramSolution solution) {
    if (solution instanceof ProgramSolution.Optimal) {
      return Status.CONVERGED.label();
    }
    if (solution instanceof ProgramSolution.Infeasible) {
      return Status.INFEASIBLE.label();
    }
    return solution instanceof ProgramSolution.Unbounded ? Status.UNBOUNDED.label() : "unsolved";
  }

  private static List<String> list(String opening, Map<String, Double> named) {
    return named.isEmpty()
        ? List.of()
        : List.of(opening + Text.list(List.copyOf(named.keySet()), MOST_NAMES));
  }
}
