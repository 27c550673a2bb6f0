package io.saddlemesh.protocol.layout;

import java.util.List;

/**
 * What a model's rows hold beside features and a target, and which classes get variables.
 *
 * @param weighted whether the rows have case weights
 * @param exposure the column whose logarithm is an offset; empty for none
 * @param firstIsBaseline in an offer, whether the first level of each column, and the first class,
 *     get no variables; a layout names them instead
 * @param baselineClass the class of a multinomial model that gets no variables; empty for none
 * @param classes in a layout, the classes that get a block of variables each
 */
public record Design(
    boolean weighted,
    String exposure,
    boolean firstIsBaseline,
    String baselineClass,
    List<String> classes) {
  public static final Design NONE = new Design(false, "", false, "", List.of());

  /** The number of predictions that the variables make for one row. */
  public int blocks() {
    return Math.max(1, classes.size());
  }
}
