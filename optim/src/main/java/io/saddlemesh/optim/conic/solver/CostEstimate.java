package io.saddlemesh.optim.conic.solver;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.FactorCost;
import io.saddlemesh.optim.linalg.SparseEntries;
import io.saddlemesh.optim.linalg.SparsityPattern;
import java.util.List;

/**
 * The memory and work of an iteration's factorisations, which follow from the sparsity alone.
 *
 * @param agents the sum over all agents' own factorisations
 * @param root the factorisation of the shared columns and the separators
 * @param sent the entries in all agents' Schur complements
 * @param separators the private unknowns that agents leave to the root
 */
public record CostEstimate(FactorCost agents, FactorCost root, long sent, int separators) {
  /** Orders every agent's system and the root's, as a run would. It refuses what a run would. */
  public static CostEstimate of(List<ConicProgram> programs) {
    int shared = programs.get(0).shared();
    FactorCost agents = FactorCost.NONE;
    SparseEntries sum = SparseEntries.of(DoubleDoubleVector.zeros(0), 0);
    long sent = 0;
    int separators = 0;
    for (ConicProgram program : programs) {
      SparsityPattern pattern = program.pattern();
      RootColumns columns = new RootColumns(shared, pattern.keptVariables().length, separators);
      SparseEntries own = pattern.keptEntries(columns::atRoot).zeros(false);
      agents = agents.plus(pattern.cost());
      sum = sum.plus(own);
      sent += own.hi().length;
      separators += columns.kept() - shared;
    }
    requireColumns(shared + separators);
    FactorCost root = sum.trianglePattern(shared + separators).cost();
    requireAtRoot(root);
    return new CostEstimate(agents, root, sent, separators);
  }

  /** Refuses the program of the named agent if its factorisation would take too much. */
  public static void requireAtAgent(String agent, ConicProgram program) {
    require(
        program.pattern().cost(),
        "the programme of " + agent,
        program.allowsSeparators()
            ? "Split it among more parties, or shorten its horizon"
            : "Rows that link many periods, such as storage and ramps, make its matrix dense. Set 'separators: true' under its 'program', or share fewer variables");
  }

  /** Refuses more unknowns at the root than a message can number. */
  static void requireColumns(int columns) {
    if (columns > SparseEntries.MOST_COLUMNS) {
      throw new BadInputException(
          "the parties have %s unknowns in common, but the limit is %s. Share fewer variables and rows"
              .formatted(Text.grouped(columns), Text.grouped(SparseEntries.MOST_COLUMNS)));
    }
  }

  static void requireAtRoot(FactorCost cost) {
    require(
        cost,
        "what the parties have in common",
        "Share fewer variables and rows, or set 'separators: true' under the 'program' of each party that lacks it");
  }

  private static void require(FactorCost cost, String what, String advice) {
    if (!cost.isAffordable()) {
      throw new BadInputException(
          "factorising %s would take %s in each iteration, but the limit is %s. %s"
              .formatted(what, cost.describe(), FactorCost.LIMIT.describe(), advice));
    }
  }

  /** One line for the user. */
  public String describe() {
    return "each iteration factorises %s at the parties and %s at the root, and sends %s%s"
        .formatted(
            agents.describe(),
            root.describe(),
            Text.count(sent, "nonzero"),
            separators == 0 ? "" : " with " + Text.count(separators, "separator"));
  }
}
