package io.saddlemesh.data.rows;

import io.saddlemesh.data.spec.DesignSpec;
import java.util.List;

/**
 * A file that has been read.
 *
 * @param dialect how it is written, for people
 * @param notes what was left out or assumed, for people
 * @param dropped how many rows were left out for a missing value
 * @param weightless how many for a weight of 0
 * @param recoded whether a label or level is read otherwise than by 0.1.0
 * @param absent the names under a common {@code ignore} that are not columns of this file
 */
public record DataFile(
    RowBlocks rows,
    DataSchema shape,
    String sha256,
    String dialect,
    List<String> notes,
    long dropped,
    long weightless,
    boolean recoded,
    List<String> absent) {
  public static final DataFile NONE =
      new DataFile(
          new RowBlocks(List.of(), 1),
          new DataSchema(false, List.of(), "", 0, null, -1, -1, -1, DesignSpec.NONE),
          "",
          "",
          List.of(),
          0,
          0,
          false,
          List.of());
}
