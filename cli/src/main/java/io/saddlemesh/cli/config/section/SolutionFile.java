package io.saddlemesh.cli.config.section;

import io.saddlemesh.agent.node.Party;
import io.saddlemesh.common.PartyNames;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.result.Json;
import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.storage.DiskFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The file agents/NAME.json, in which a party keeps the solution of its programme. */
public record SolutionFile(DiskFolder folder, String name, RunStamp stamp) {
  /** The folder of these files, inside that of a run or of a deployed agent. */
  public static final String FOLDER = "agents";

  private static final int VERSION = 1;
  private static final int MOST_NAMES = 10;

  /** The file of an agent. A name that not every file system takes gives way to its label. */
  public static SolutionFile of(Path out, String agent, boolean durable) {
    String stem = agent.matches("\\w[\\w .-]{0,99}") ? agent : PartyNames.label(agent);
    DiskFolder folder = new DiskFolder(out.resolve(FOLDER), durable);
    return new SolutionFile(folder, stem + ".json", new RunStamp(folder, stem + ".json"));
  }

  /** Deletes the solutions of an earlier run. */
  public static void deleteAll(Path out) {
    DiskFolder folder = new DiskFolder(out.resolve(FOLDER), false);
    folder.list().stream()
        .filter(name -> name.endsWith(".json") || name.endsWith(".json" + RunStamp.PREVIOUS))
        .forEach(folder::delete);
    folder.path().toFile().delete();
  }

  public Path path() {
    return folder.path().resolve(name);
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

  /** Writes the file, and returns what the party has to be told; empty if there is nothing. */
  String write(ProgramSolution solution, List<String> warnings) {
    Map<String, @Nullable Object> content =
        Json.object("version", VERSION, "status", status(solution), "warnings", warnings);
    content.putAll(stamp.fields());
    content.putAll(Json.fields((Record) solution));
    folder.requireWritable();
    folder.replace(name, out -> Json.writeIndented(content, out));
    if (solution instanceof ProgramSolution.Infeasible proof) {
      List<String> parts = new ArrayList<>(list("its rows ", proof.rows()));
      parts.addAll(list("its bounds on ", proof.bounds()));
      return parts.isEmpty()
          ? ""
          : "the certificate of infeasibility rests on " + String.join(", and on ", parts);
    }
    return solution instanceof ProgramSolution.Unbounded proof
        ? String.join("", list("the objective improves without limit along a ray in ", proof.ray()))
        : "";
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
