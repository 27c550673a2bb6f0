package io.saddlemesh.data.rows;

import io.saddlemesh.data.spec.DesignSpec;
import io.saddlemesh.data.spec.ExtraColumn;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the stored values of a file mean.
 *
 * @param columns the features of a table and then its extra columns, in the order in which a row
 *     stores them
 * @param targetMissing how many cells of a table's target column were missing
 * @param target the name of a table's target column
 * @param labels null unless the targets are class labels
 * @param firstIndex where LIBSVM indices start, if the file or its settings say so; else -1
 * @param lowestIndex the lowest LIBSVM index, or -1
 * @param highestIndex the highest, or -1
 * @param design with the columns by their names in the file
 */
public record DataSchema(
    boolean indexed,
    List<Column> columns,
    String target,
    long targetMissing,
    @Nullable Vocabulary labels,
    int firstIndex,
    int lowestIndex,
    int highestIndex,
    DesignSpec design) {
  /**
   * A feature; its levels are null unless it is categorical, and it lacked a value in some rows.
   */
  public record Column(String name, @Nullable Vocabulary levels, long missing) {}

  public List<Column> features() {
    return columns.subList(0, columns.size() - design.extras().size());
  }

  /** The place of an extra column in a stored row; -1 if there is none. */
  public int placeOf(ExtraColumn extra) {
    int place = List.copyOf(design.extras().keySet()).indexOf(extra);
    return place < 0 ? place : features().size() + place;
  }

  /** The labels, if there are any, and the levels of each categorical column. */
  public Stream<Vocabulary> vocabularies() {
    return Stream.concat(
        Stream.ofNullable(labels),
        columns.stream().flatMap(column -> Stream.ofNullable(column.levels())));
  }
}
