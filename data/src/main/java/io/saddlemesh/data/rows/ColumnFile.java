package io.saddlemesh.data.rows;

import java.util.List;
import java.util.Map;

/**
 * A table that has been read into typed columns.
 *
 * @param header the names of all its columns
 * @param columns those that were read, by their places in the header
 * @param strayText for each column of numbers that some text has made a factor, the first such row
 * @param lines the line of the file on which each row stands
 * @param dialect how it is written, for people
 */
public record ColumnFile(
    List<String> header,
    Map<Integer, DataColumn> columns,
    Map<Integer, Integer> strayText,
    int[] lines,
    String sha256,
    String dialect,
    List<String> notes) {}
