package io.saddlemesh.agent.solver;

import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A column of a model's table and the features that encode it, with the words that name them in
 * messages to the user.
 *
 * @param first the place of its first feature in a block of variables
 * @param features the words for each of its features, such as "the level 'b' of column 'ward'"
 * @param baseline the words for its baseline level, if it has one
 */
record ModelColumn(String name, int first, List<String> features, Optional<String> baseline) {
  /** The columns of a model. Where the layout lists none, each feature is one. */
  static List<ModelColumn> of(Layout layout, Layout.Data data) {
    List<ModelColumn> columns = new ArrayList<>();
    int next = 0;
    for (Offer.Column column : data.columns()) {
      String name = "column '" + column.name() + "'";
      List<String> features =
          column.categorical()
              ? column.levels().stream()
                  .map(level -> "the level '" + level + "' of " + name)
                  .toList()
              : List.of(name);
      columns.add(
          new ModelColumn(
              name,
              next,
              features,
              column.baseline().map(level -> "the baseline level '" + level + "' of " + name)));
      next += features.size();
    }
    int count = data.features(layout.dimension());
    if (next != count) {
      columns.clear();
      for (int j = 0; j < count; j++) {
        String name = "column '" + layout.name(j) + "'";
        columns.add(new ModelColumn(name, j, List.of(name), Optional.empty()));
      }
    }
    return columns;
  }

  /** The place after its last feature. */
  int end() {
    return first + features.size();
  }
}
