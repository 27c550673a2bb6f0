package io.saddlemesh.data.parse;

import io.saddlemesh.data.parse.TablePreview.Row;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a table's data starts, and what its columns are called.
 *
 * @param names one for each column, empty where it has none; numbers from 1 without a header
 * @param header the header's cells as they stand; empty if there is none
 * @param above the last record before the rows that is not blank; null if there is none
 * @param start the first record after it that is not blank
 */
record TableHeader(
    List<String> names, List<String> header, @Nullable Row above, Row start, List<String> notes) {
  boolean hasHeader() {
    return !header.isEmpty();
  }
}
