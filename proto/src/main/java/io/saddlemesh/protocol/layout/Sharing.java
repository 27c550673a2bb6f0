package io.saddlemesh.protocol.layout;

import io.saddlemesh.common.RowSense;
import java.util.List;
import java.util.Map;

/**
 * What joins programmes together. In an {@link Offer} it is what one party lets others refer to,
 * and in a {@link Layout} what several parties have in common.
 *
 * @param variables the names of the shared variables
 * @param rows the coupled rows by name, in order
 * @param strict in an offer, whether the party refuses a run in which one of these has no match
 */
public record Sharing(
    Goal goal, List<String> variables, Map<String, RowSense> rows, boolean strict) {
  public Sharing(Goal goal, List<String> variables, Map<String, RowSense> rows) {
    this(goal, variables, rows, false);
  }

  /** The sense of the objective. */
  public enum Goal {
    MINIMISE,
    MAXIMISE,
    /** There is no objective, so either sense would do. */
    NONE
  }
}
