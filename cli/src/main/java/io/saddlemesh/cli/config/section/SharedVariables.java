package io.saddlemesh.cli.config.section;

import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.QuadraticProgram;
import io.saddlemesh.optim.program.QuadraticProgram.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Shows how the shared variables enter each party's rows, and looks for mistakes in their signs.
 */
public final class SharedVariables {
  private static final int MOST_NAMES = 8;
  private static final int MOST_TERMS = 3;

  /** A shared variable at one party. A private row of one term is a bound, as PyPSA writes them. */
  private static final class Use {
    final String party;
    final ProgramPart part;
    final int column;
    final boolean costless;
    final List<Row> rows = new ArrayList<>();
    double lower;
    double upper;

    Use(String party, ProgramPart part, int column, boolean costless) {
      this.party = party;
      this.part = part;
      this.column = column;
      this.costless = costless;
      lower = declared().lower();
      upper = declared().upper();
    }

    QuadraticProgram.Variable declared() {
      return part.program().variables().get(column);
    }

    void add(Row row) {
      if (row.columns().length > 1 || part.coupled().contains(row.name())) {
        rows.add(row);
        return;
      }
      double value = row.values()[0];
      lower = Math.max(lower, (value > 0 ? row.lower() : row.upper()) / value);
      upper = Math.min(upper, (value > 0 ? row.upper() : row.lower()) / value);
    }

    /** The first equation, or else the first row, with this variable in front. */
    String text() {
      if (rows.isEmpty()) {
        return party + ": in no row with other variables";
      }
      Row row = rows.stream().filter(r -> r.lower() == r.upper()).findFirst().orElse(rows.get(0));
      IntStream order =
          IntStream.range(0, row.columns().length)
              .boxed()
              .sorted(Comparator.comparing(k -> row.columns()[k] != column))
              .mapToInt(k -> k);
      String more = rows.size() > 1 ? ", and in " + Text.count(rows.size() - 1, "more row") : "";
      return party + ": " + CoupledRows.text(part.program(), row, order, MOST_TERMS) + more;
    }

    /**
     * Whether the lower bound is 0 here, and another party's is negative. A variable that is free
     * there may be left to this party to bound, so it counts only against the default bounds.
     */
    boolean cuts(Use other) {
      boolean byDefault = declared().lower() == 0 && Double.isInfinite(upper);
      return lower == 0
          && upper > 0
          && other.lower < 0
          && (byDefault || Double.isFinite(other.lower));
    }

    /**
     * 1 for a flow that supplies this party, -1 for one that draws on it, and 0 for anything else.
     * A flow has no cost and a limit in each direction. Its only row is a balance: a private
     * equation in which all that has a cost helps to meet a demand on the right side.
     */
    double supply() {
      if (!costless
          || rows.size() != 1
          || lower >= 0
          || upper <= 0
          || Double.isInfinite(upper - lower)) {
        return 0;
      }
      Row row = rows.get(0);
      double demand = Math.signum(row.upper());
      double paid = part.program().maximises() ? -demand : demand;
      double[] signs =
          IntStream.range(0, row.columns().length)
              .mapToDouble(
                  k ->
                      paid
                          * row.values()[k]
                          * part.program().variables().get(row.columns()[k]).cost())
              .filter(sign -> sign != 0)
              .toArray();
      boolean balance =
          row.lower() == row.upper()
              && !part.coupled().contains(row.name())
              && signs.length > 0
              && Arrays.stream(signs).allMatch(sign -> sign > 0);
      return balance
          ? demand * Math.signum(row.values()[Arrays.binarySearch(row.columns(), column)])
          : 0;
    }
  }

  private SharedVariables() {}

  /** The uses by the variables' common names. */
  private static Map<String, List<Use>> uses(Map<String, FileParty> parties) {
    Map<String, List<Use>> uses = new LinkedHashMap<>();
    parties.forEach(
        (party, files) -> {
          ProgramPart part = files.programPart();
          double[] costs = CoupledRows.costs(part.program());
          Use[] byColumn = new Use[costs.length];
          for (int j = 0; j < costs.length; j++) {
            String name = part.program().variables().get(j).name();
            if (part.shared().contains(name)) {
              byColumn[j] = new Use(party, part, j, costs[j] == 0);
              uses.computeIfAbsent(part.renaming().variable(name), key -> new ArrayList<>())
                  .add(byColumn[j]);
            }
          }
          for (Row row : part.program().rows()) {
            Arrays.stream(row.columns())
                .filter(j -> byColumn[j] != null)
                .forEach(j -> byColumn[j].add(row));
          }
        });
    return uses;
  }

  /** Lines that show a row of each variable at each party. */
  public static List<String> describe(Map<String, FileParty> parties) {
    return CoupledRows.lines(uses(parties), "more variable", Use::text);
  }

  /** Warns of a variable that only some files let be negative, and of a flow that has no source. */
  static void warn(Map<String, FileParty> parties, List<String> notes) {
    List<String> cut = new ArrayList<>();
    List<String> cutAt = new ArrayList<>();
    List<String> oneSided = new ArrayList<>();
    uses(parties)
        .forEach(
            (name, uses) -> {
              for (Use use : uses) {
                if (uses.stream().anyMatch(use::cuts)) {
                  cut.add(name);
                  cutAt.add(name + " at " + use.party);
                }
              }
              if (uses.size() == 2 && hasOneSign(uses.get(0), uses.get(1))) {
                oneSided.add(name);
              }
            });
    if (!cut.isEmpty()) {
      notes.add(
          Notes.warning(
              "the default lower bound of 0 holds for all parties, although another file lets the shared variable be negative: "
                  + Text.list(cutAt, MOST_NAMES)));
    }
    if (!oneSided.isEmpty()) {
      notes.add(Notes.warning(ofOneSign(oneSided)));
    }
    ProgramLimits.tell(parties, cut, ProgramPart::commonVariables, SharedVariables::ofBounds);
    ProgramLimits.tell(parties, oneSided, ProgramPart::commonVariables, SharedVariables::ofOneSign);
  }

  /** Rows of one name are taken as two scenarios of one balance, in which one sign is right. */
  private static boolean hasOneSign(Use first, Use second) {
    return first.supply() * second.supply() > 0
        && !first.rows.get(0).name().equals(second.rows.get(0).name());
  }

  private static String ofBounds(List<String> names) {
    return "the parties' files disagree on whether a shared variable may be negative, and the tighter bound holds for all: "
        + Text.list(names, MOST_NAMES);
  }

  private static String ofOneSign(List<String> names) {
    return "a shared flow seems to enter the balances at both its ends with the same sign, so that both parties could import what neither exports; 'saddlemesh check' shows the rows of "
        + Text.list(names, 3);
  }
}
