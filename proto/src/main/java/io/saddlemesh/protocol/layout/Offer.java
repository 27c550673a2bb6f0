package io.saddlemesh.protocol.layout;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What an agent says about its variables when it registers.
 *
 * @param dimension what its terms, sets and start fix the dimension to; 0 if any would do
 * @param data null for an agent that fits no model
 * @param program null for an agent without a programme
 */
public record Offer(int dimension, @Nullable Data data, @Nullable Sharing program) {
  public Offer(int dimension, @Nullable Data data) {
    this(dimension, data, null);
  }

  public Offer withDroppedRows(boolean dropped) {
    return data == null
        ? this
        : new Offer(
            dimension,
            new Data(
                data.model,
                data.indexed,
                data.columns,
                data.lowestIndex,
                data.highestIndex,
                data.labels,
                data.coding,
                data.firstIndex,
                data.hasRows,
                dropped,
                data.design));
  }

  /**
   * The shape of an agent's rows.
   *
   * @param model the model's settings as text, which must be the same at every agent
   * @param columns the feature columns of a table; empty for LIBSVM data
   * @param lowestIndex the lowest index in LIBSVM data, as written; -1 if there is none
   * @param highestIndex the highest; -1 if there is none
   * @param labels the class labels met, for a two-class loss
   * @param coding as the agent's settings state it, which need not name the positive class
   * @param firstIndex 0 or 1 if the LIBSVM file or its settings say so; otherwise -1
   * @param hasRows whether any row counts: under cox, that takes an event
   * @param droppedRows whether any row was left out for a missing value
   */
  public record Data(
      Map<String, String> model,
      boolean indexed,
      List<Column> columns,
      int lowestIndex,
      int highestIndex,
      List<String> labels,
      Coding coding,
      int firstIndex,
      boolean hasRows,
      boolean droppedRows,
      Design design) {}

  /**
   * A feature column, with its levels if it is categorical.
   *
   * @param baseline the level that gets no variable. A layout does not list it among the levels
   */
  public record Column(
      String name, boolean categorical, List<String> levels, Optional<String> baseline) {
    public Column(String name, boolean categorical, List<String> levels) {
      this(name, categorical, levels, Optional.empty());
    }
  }
}
