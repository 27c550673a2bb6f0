package io.saddlemesh.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the columns of a trace hold, learnt from its header. Unknown columns hold nothing. */
final class TraceColumns {
  private final int mostVariables;
  private @Nullable PlottedFigure[] statistics = {};
  private final BitSet x = new BitSet();
  private final BitSet v = new BitSet();
  private final List<String> variables = new ArrayList<>();
  private int round = -1;
  private int count;

  TraceColumns(int mostVariables) {
    this.mostVariables = mostVariables;
  }

  /** Takes the header's next cell. */
  void add(String name) {
    int column = count++;
    if (name.startsWith("x[") && name.endsWith("]")) {
      x.set(column);
      if (variables.size() < mostVariables) {
        variables.add(name.substring(2, name.length() - 1));
      }
    } else if (name.startsWith("v[") && name.endsWith("]")) {
      v.set(column);
    } else if (name.equals("round") || name.equals("\uFEFFround")) {
      round = column;
    } else {
      for (PlottedFigure statistic : PlottedFigure.ALL) {
        if (statistic.key().equals(name)) {
          statistics = Arrays.copyOf(statistics, column + 1);
          statistics[column] = statistic;
        }
      }
    }
  }

  int count() {
    return count;
  }

  /** The column of the round; -1 if there is none. */
  int round() {
    return round;
  }

  boolean isX(int column) {
    return x.get(column);
  }

  boolean isV(int column) {
    return v.get(column);
  }

  @Nullable PlottedFigure figure(int column) {
    return column < statistics.length ? statistics[column] : null;
  }

  /** The number of traced variables. */
  int dimension() {
    return x.cardinality();
  }

  /** The names of the first variables, whose values are plotted. */
  List<String> variables() {
    return variables;
  }
}
