package io.saddlemesh.cli.config.section;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.node.PlanPolicy;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.FailureMessages;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.coordinator.layout.Layouts;
import io.saddlemesh.protocol.StartFault;
import io.saddlemesh.protocol.layout.Offer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A site's limits on its own rows. Labels and levels leave with the registration, so these are
 * applied as the file is read.
 */
public final class RowLimits {
  private static final ValueType<Long> COUNT = ValueType.whole(0, Integer.MAX_VALUE);

  static final Parameter<Long> MIN_ROWS =
      Parameter.optional(
          "accept.min-rows", COUNT, 0L, "The fewest rows with which the agent takes part.");
  static final Parameter<Long> MIN_COUNT =
      Parameter.optional(
          "accept.min-count",
          COUNT,
          0L,
          "The fewest rows of any class or level, or that differ from a column's commonest value.");
  public static final Parameter<Double> VARIABLES_PER_ROW =
      Parameter.optional(
          "accept.max-variables-per-row",
          ValueType.POSITIVE,
          null,
          "The most variables for each of the agent's rows.");

  /** The cause of a refusal under a limit, which is all that the organiser is told of it. */
  private static final class Exceeded extends Exception {
    private static final long serialVersionUID = 1;
    private final StartFault fault;

    Exceeded(StartFault fault) {
      this.fault = fault;
    }
  }

  private RowLimits() {}

  /** What the organiser is told of an agent file that was refused. */
  public static StartFault faultOf(BadInputException refusal) {
    return refusal.getCause() instanceof Exceeded limit ? limit.fault : StartFault.INPUT;
  }

  /**
   * Refuses an agent whose rows break a limit, naming the key and its line, or notes the limits
   * met.
   */
  public static Optional<String> check(ConfigSection top, FileParty party, PlanPolicy accepts) {
    ConfigSection accept = top.section("accept");
    List<String> keys =
        Arrays.stream(StartFault.values())
            .filter(StartFault::isRefusal)
            .map(StartFault::label)
            .filter(accept::has)
            .toList();
    // A study applies the limits to each analysis.
    if (keys.isEmpty() || (party.rows() == null && party.studyTable() != null)) {
      return Optional.empty();
    }
    if (party.rows() == null) {
      throw accept
          .get(keys.get(0))
          .error("this limits the rows of a model, but the agent has no 'model'");
    }
    int rows = party.rowCount();
    if (rows < MIN_ROWS.read(top)) {
      throw refusal(accept, StartFault.MIN_ROWS, "it has " + Text.count(rows, "row"));
    }
    long least = MIN_COUNT.read(top);
    List<String> rare = new ArrayList<>();
    if (least > 0) {
      party
          .rows()
          .table()
          .cellCounts()
          .forEach(
              (cell, count) -> {
                if (count < least) {
                  rare.add(cell + " has " + Text.count(count, "row"));
                }
              });
      rare.addAll(party.rows().table().rareValues(least));
    }
    if (!rare.isEmpty()) {
      throw refusal(
          accept,
          StartFault.MIN_COUNT,
          Text.list(rare, 8) + "; merge rare levels with others, or leave out the column");
    }
    int variables = fewestVariables(party);
    if (accepts.isTooWide(variables, rows)) {
      throw refusal(
          accept,
          StartFault.MAX_VARIABLES_PER_ROW,
          "its own columns make "
              + Text.count(variables, "variable")
              + ", and it has "
              + Text.count(rows, "row"));
    }
    return Optional.of("the rows meet the limits under accept: " + String.join(", ", keys));
  }

  /** Other sites can only add variables, so the plan is checked again. */
  private static int fewestVariables(FileParty party) {
    try {
      return Layouts.agree(Map.of("", party.offer())).layout().dimension();
    } catch (BadInputException needsOtherSites) {
      Offer.Data data = requireNonNull(party.offer().data());
      return (int) data.columns().stream().filter(column -> !column.categorical()).count();
    }
  }

  private static BadInputException refusal(ConfigSection accept, StartFault limit, String cause) {
    BadInputException located =
        accept.get(limit.label()).error("this agent takes no part, as " + cause);
    return new BadInputException(FailureMessages.describe(located), new Exceeded(limit));
  }
}
