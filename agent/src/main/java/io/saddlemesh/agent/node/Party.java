package io.saddlemesh.agent.node;

import io.saddlemesh.agent.study.StudyTable;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.plan.Feature;
import io.saddlemesh.protocol.plan.Features;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** What one party brings to a run. */
public interface Party {
  Offer offer();

  /** A hash of the objective, set, start and rows, which tells whether a checkpoint is theirs. */
  String fingerprint();

  /** Makes a fresh problem in the agreed variables, as one of the given number of agents. */
  LocalProblem problem(Layout layout, int agents);

  /**
   * The same, with a listener that hears a remote oracle's name and x's length before each call.
   */
  default LocalProblem problem(Layout layout, int agents, ObjIntConsumer<String> oracleCalls) {
    return problem(layout, agents);
  }

  /** Its table for studies; null if it consents to none. */
  default @Nullable StudyTable studyTable() {
    return null;
  }

  /** The party's part of a run in which the agents solve a programme. */
  default ProgramPart programPart() {
    throw new BadInputException(
        "the other agents solve a programme, in which an objective, a set or a model has no place; give this agent a 'program', or nothing");
  }

  /**
   * Stores the party's solution of a programme, and returns a line about it, which may be empty.
   */
  default String keep(ProgramSolution solution, List<String> warnings) {
    return "";
  }

  /** The doubts about its own files. They go into its own results, and never leave it. */
  default List<String> warnings() {
    return List.of();
  }

  /** Hears which run the coordinator holds, or 0 if it refuses the agent without saying. */
  default void onRun(long run) {}

  /** Whether its problem may wait for something other than a core, as a remote oracle does. */
  default boolean mayBlock() {
    return true;
  }

  /** The first estimate. */
  double[] start(int dimension);

  /** Whether its rows add anything to the totals, and so help to hide those of others. */
  default boolean contributes() {
    return rowCount() > 0;
  }

  /** The number of its rows in a model. */
  default int rowCount() {
    return 0;
  }

  /** Its kind of problem, which the organiser may hear in a refusal. */
  default Features features() {
    return Features.NONE.with(Feature.TERMS);
  }

  /** What keeps its problem from being smooth and unconstrained, as in "term l1 is not smooth". */
  default Optional<String> nonsmoothPart(Layout layout) {
    return Optional.empty();
  }

  /** Names a set or the bounds that constrain x, in the same way. */
  default Optional<String> constraint(Layout layout) {
    return Optional.empty();
  }
}
