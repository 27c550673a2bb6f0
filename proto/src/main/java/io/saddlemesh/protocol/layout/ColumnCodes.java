package io.saddlemesh.protocol.layout;

import io.saddlemesh.common.NameIndex;
import java.util.List;
import java.util.Map;

/**
 * What means missing in single columns, by the column's name.
 *
 * @param missing further values that mean missing there
 * @param notMissing usual codes for a missing value, such as NA, that are levels there
 */
public record ColumnCodes(Map<String, List<String>> missing, Map<String, List<String>> notMissing) {
  public static final ColumnCodes NONE = new ColumnCodes(Map.of(), Map.of());

  /** The codes of a column in one of the two maps, despite case and stray spaces in its name. */
  public static List<String> of(String column, Map<String, List<String>> codes) {
    List<String> names = List.copyOf(codes.keySet());
    int place = new NameIndex(names).find(column);
    return place < 0 ? List.of() : codes.getOrDefault(names.get(place), List.of());
  }
}
