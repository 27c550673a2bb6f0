package io.saddlemesh.report;

import java.util.List;
import java.util.Locale;

/**
 * A statistic of the trace that the page plots, and how the agents' values become the network's.
 */
enum PlottedFigure {
  OBJECTIVE,
  DISAGREEMENT,
  EPSILON_ASKED,
  EPSILON,
  WORK,
  GAP;

  static final List<PlottedFigure> ALL = List.of(values());

  /** Its position in {@link #ALL}. */
  @SuppressWarnings("EnumOrdinal")
  int index() {
    return ordinal();
  }

  /** Its column in trace.csv and its key on the page. */
  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Adds an agent's value. A sum needs every agent's; a largest value skips those missing. */
  double combine(double soFar, double value) {
    if (this == OBJECTIVE || this == WORK) {
      return soFar + value;
    }
    return value > soFar || Double.isNaN(soFar) ? value : soFar;
  }
}
