package io.saddlemesh.protocol.layout;

import java.util.List;
import java.util.Map;

/**
 * What a model's rows hold beside features and a target, and which classes get variables.
 *
 * @param weighted whether the rows have case weights
 * @param exposure the column whose logarithm is an offset; empty for none
 * @param firstIsBaseline in an offer, whether the first level of each column, and the first class,
 *     get no variables; a layout names them instead
 * @param baselineClass the class of a multinomial model that gets no variables; empty for none
 * @param classes in a layout, the classes that get a block of variables each
 * @param outcome the settings that say what is fitted, by their keys under {@code data}: the
 *     columns of the target, the event, the weight, the frequency and the exposure, and the labels
 *     of an event. Where agents differ, a layout has "A or B". Empty for LIBSVM data, and from
 *     agents before 0.3.0
 * @param codes in a layout, those of all agents
 */
public record Design(
    boolean weighted,
    String exposure,
    boolean firstIsBaseline,
    String baselineClass,
    List<String> classes,
    Map<String, String> outcome,
    ColumnCodes codes) {
  public static final Design NONE = new Design(false, "", false, "", List.of());

  public Design(
      boolean weighted,
      String exposure,
      boolean firstIsBaseline,
      String baselineClass,
      List<String> classes) {
    this(weighted, exposure, firstIsBaseline, baselineClass, classes, Map.of(), ColumnCodes.NONE);
  }

  /** The same design with these descriptions, which no agent needs in order to fit its rows. */
  public Design describing(Map<String, String> named, ColumnCodes byColumn) {
    return new Design(weighted, exposure, firstIsBaseline, baselineClass, classes, named, byColumn);
  }

  /** The number of predictions that the variables make for one row. */
  public int blocks() {
    return Math.max(1, classes.size());
  }
}
