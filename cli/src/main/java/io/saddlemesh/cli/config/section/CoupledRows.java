package io.saddlemesh.cli.config.section;

import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.QuadraticProgram;
import io.saddlemesh.optim.program.QuadraticProgram.Row;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Shows the parties' own parts of the coupled rows, and looks for parts that cancel. */
public final class CoupledRows {
  private static final int MOST_ROWS = 6;
  private static final int MOST_TERMS = 6;
  private static final int MOST_PARTIES = 12;

  /**
   * A party's part of a coupled row.
   *
   * @param cost the sum of the costs of the row's variables, each with the sign of its coefficient.
   *     It is positive if the party pays for raising the left side
   */
  private record Part(String party, QuadraticProgram program, Row row, double cost) {
    String text() {
      IntStream order = IntStream.range(0, row.columns().length);
      return party + ": " + CoupledRows.text(program, row, order, MOST_TERMS);
    }
  }

  private CoupledRows() {}

  private static String number(double value) {
    return Text.number(value, 10);
  }

  /** A row as an equation or inequality, with its terms in the given order and cut after some. */
  static String text(QuadraticProgram program, Row row, IntStream order, int mostTerms) {
    StringBuilder left = new StringBuilder();
    for (int k : order.limit(mostTerms).toArray()) {
      double value = row.values()[k];
      left.append(value < 0 ? "- " : left.isEmpty() ? "" : "+ ");
      left.append(Math.abs(value) == 1 ? "" : number(Math.abs(value)) + " ");
      left.append(program.variables().get(row.columns()[k]).name()).append(' ');
    }
    int count = row.columns().length;
    left.append(
        count == 0 ? "0 " : count > mostTerms ? "... (" + Text.count(count, "term") + ") " : "");
    if (row.lower() == row.upper()) {
      return left + "= " + number(row.upper());
    }
    if (Double.isInfinite(row.upper())) {
      return left + ">= " + number(row.lower());
    }
    String from = Double.isFinite(row.lower()) ? number(row.lower()) + " <= " : "";
    return from + left + "<= " + number(row.upper());
  }

  /** The parts by the rows' common names. */
  private static Map<String, List<Part>> parts(Map<String, FileParty> parties) {
    Map<String, List<Part>> parts = new LinkedHashMap<>();
    parties.forEach(
        (party, files) -> {
          ProgramPart own = files.programPart();
          double[] costs = costs(own.program());
          for (Row row : own.program().rows()) {
            if (own.coupled().contains(row.name())) {
              double cost = 0;
              for (int k = 0; k < row.columns().length; k++) {
                cost += Math.signum(row.values()[k]) * costs[row.columns()[k]];
              }
              parts
                  .computeIfAbsent(own.renaming().row(row.name()), name -> new ArrayList<>())
                  .add(new Part(party, own.program(), row, cost));
            }
          }
        });
    return parts;
  }

  /** Each variable's cost, or the coefficient of its square if it has no other. */
  static double[] costs(QuadraticProgram program) {
    double[] costs =
        program.variables().stream().mapToDouble(QuadraticProgram.Variable::cost).toArray();
    for (QuadraticProgram.Product term : program.products()) {
      if (term.first() == term.second() && costs[term.first()] == 0) {
        costs[term.first()] = term.coefficient();
      }
    }
    return costs;
  }

  /** Lines that show each party's part. */
  public static List<String> describe(Map<String, FileParty> parties) {
    return lines(parts(parties), "more row", Part::text);
  }

  /**
   * A line for each name at each party. Of names that differ only in their numbers, the first is
   * shown.
   */
  static <T> List<String> lines(Map<String, List<T>> all, String more, Function<T, String> text) {
    List<String> lines = new ArrayList<>();
    Set<String> series = new HashSet<>();
    int shown = 0;
    for (Map.Entry<String, List<T>> named : all.entrySet()) {
      if (shown < MOST_ROWS
          && (all.size() <= MOST_ROWS || series.add(named.getKey().replaceAll("\\d+", "*")))) {
        shown++;
        named.getValue().stream()
            .limit(MOST_PARTIES)
            .forEach(part -> lines.add(named.getKey() + " at " + text.apply(part)));
      }
    }
    if (shown < all.size()) {
      lines.add("and " + Text.count(all.size() - shown, more));
    }
    return lines;
  }

  /**
   * Warns of equations in which what one party pays for adds to the left side, and what another
   * pays for takes from it. A seller and a buyer are no such pair, since the buyer gains. Where
   * every right side is 0, the row is taken to pass a flow from one party to another.
   */
  static void warnOfSigns(Map<String, FileParty> parties, List<String> notes) {
    List<String> rows = new ArrayList<>();
    String pair = "";
    for (Map.Entry<String, List<Part>> row : parts(parties).entrySet()) {
      List<Part> parts = row.getValue();
      Part plus = parts.stream().filter(part -> part.cost() > 0).findFirst().orElse(null);
      Part minus = parts.stream().filter(part -> part.cost() < 0).findFirst().orElse(null);
      if (plus != null
          && minus != null
          && parts.stream().allMatch(part -> part.row().lower() == part.row().upper())
          && parts.stream().anyMatch(part -> part.row().upper() != 0)) {
        pair = rows.isEmpty() ? plus.party() + " and " + minus.party() : pair;
        rows.add(row.getKey());
      }
    }
    String warning =
        "%s seem to write the coupled %s %s with opposite signs, so that their parts would cancel; 'saddlemesh check' shows each part. Write such a row as supply - demand == 0 in every model";
    if (!rows.isEmpty()) {
      notes.add(
          Notes.warning(
              warning.formatted(pair, rows.size() == 1 ? "row" : "rows", Text.list(rows, 3))));
    }
    ProgramLimits.tell(
        parties,
        rows,
        part -> part.senses().keySet(),
        own ->
            warning.formatted("the parties", own.size() == 1 ? "row" : "rows", Text.list(own, 3)));
  }
}
