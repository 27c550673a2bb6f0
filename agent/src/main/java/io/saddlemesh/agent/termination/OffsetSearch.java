package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.tree.PackedArrays;
import io.saddlemesh.agent.tree.Summation;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.composite.ModelWithTerms;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.rows.ColumnValues;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the columns whose offset dwarfs their spread over all agents' rows, from plain sums. It
 * first counts agents, which for most data ends the search. A column stays in question if it is
 * nearly constant at every agent, or if at some agent it is large and nearly constant but for
 * zeros, as is a date times an indicator. Over the N agents at which it has values a other than 0,
 *
 * <pre>
 * u = Σ mean (a − c),   T = Σ mean (a − c)²;      mean = c + u/N,   variance = T/N − (u/N)².</pre>
 *
 * This is the corrected two-pass algorithm (Chan, Golub and LeVeque, 1983): c is 0 in the first
 * pass, and that pass's mean in the second.
 */
@SuppressWarnings("EnumOrdinal") // Messages are arrays of numbers.
final class OffsetSearch implements Summation {
  /** A column with less spread than this share of its mean costs a Hessian six digits. */
  private static final double NARROW = 1e-3;

  /** Below this share, the variance is within ten times the ridge of a Newton step. */
  private static final double HIDDEN = 1e-6;

  /** From this size whole numbers can be hidden. Indicators are far below it. */
  private static final double LARGE = 1 / HIDDEN;

  /** A variance below this share of T/N is the rounding of the subtraction, so it is 0. */
  private static final double CANCELLED = 1e-12;

  private enum Stage {
    COUNT,
    FIRST_PASS,
    SECOND_PASS,
    RESULT
  }

  /**
   * A column in question.
   *
   * @param whole whether it has no zeros, and is nearly constant at every agent
   * @param spread its standard deviation as a share of its mean c
   */
  private record Column(int index, boolean whole, double centre, double spread) {}

  /**
   * A question, or the result.
   *
   * @param centrable whether the method can start again on centred rows
   */
  private record Question(Stage stage, boolean centrable, List<Column> columns) {
    static Question of(double[][] parts) {
      List<Column> columns = new ArrayList<>();
      for (int k = 0; k < parts[1].length; k++) {
        columns.add(new Column((int) parts[1][k], parts[2][k] != 0, parts[3][k], parts[4][k]));
      }
      return new Question(Stage.values()[(int) parts[0][0]], parts[0][1] != 0, columns);
    }

    double[][] parts() {
      return new double[][] {
        {
          (columns.isEmpty() && stage != Stage.COUNT ? Stage.RESULT : stage).ordinal(),
          centrable ? 1 : 0
        },
        columns.stream().mapToDouble(Column::index).toArray(),
        columns.stream().mapToDouble(column -> column.whole() ? 1 : 0).toArray(),
        columns.stream().mapToDouble(Column::centre).toArray(),
        columns.stream().mapToDouble(Column::spread).toArray()
      };
    }
  }

  private final Plan plan;
  private final LocalProblem problem;
  private @Nullable Question result;

  OffsetSearch(Plan plan, LocalProblem problem) {
    this.plan = plan;
    this.problem = problem;
  }

  boolean isOpen() {
    return result == null && plan.layout().data() != null;
  }

  /** What to subtract from each column; empty if that is nothing. */
  double[] centre() {
    if (result == null
        || !result.centrable()
        || result.columns().stream().noneMatch(Column::whole)) {
      return new double[0];
    }
    double[] centre = new double[problem.dimension()];
    for (Column column : result.columns()) {
      centre[column.index()] = column.whole() ? column.centre() : 0;
    }
    return centre;
  }

  /** A column whose spread rounding can hide; −1 if there is none. */
  int hidden() {
    return result == null
        ? -1
        : result.columns().stream()
            .filter(column -> column.spread() < HIDDEN)
            .map(Column::index)
            .findFirst()
            .orElse(-1);
  }

  @Override
  public String subject() {
    return "offsets";
  }

  @Override
  public double[][] opening() {
    return isOpen() ? new Question(Stage.COUNT, false, List.of()).parts() : NOTHING;
  }

  @Override
  public double[][] answer(double[][] parts) {
    Question question = Question.of(parts);
    return switch (question.stage()) {
      case COUNT -> count(values(List.of()));
      case FIRST_PASS, SECOND_PASS -> sums(question.columns());
      case RESULT -> {
        result = question;
        yield NOTHING;
      }
    };
  }

  private ColumnValues values(List<Column> columns) {
    double[] centre = new double[problem.dimension()];
    columns.forEach(column -> centre[column.index()] = column.centre());
    LocalProblem part = problem instanceof ModelWithTerms mixed ? mixed.model() : problem;
    return part instanceof ModelProblem model
        ? model.columnValues(centre)
        : ColumnValues.none(centre.length);
  }

  /**
   * Flags: each column that varies or has zeros, each that is large, and a problem that cannot be
   * centred.
   */
  private double[][] count(ColumnValues own) {
    double[] varies = new double[problem.dimension()];
    double[] large = new double[varies.length];
    Arrays.fill(varies, own.counts().length, varies.length, 1);
    for (int j = 0; j < own.counts().length; j++) {
      boolean narrow = own.spreads()[j] < NARROW;
      varies[j] = narrow && own.counts()[j] == own.rows() ? 0 : 1;
      large[j] = narrow && Math.abs(own.means()[j]) >= LARGE ? 1 : 0;
    }
    boolean centrable =
        problem instanceof ModelProblem model && model.spec().intercept() && model.shift().isNone();
    return new double[][] {varies, large, {centrable ? 0 : 1}};
  }

  /** This agent's terms of u, T and N. */
  private double[][] sums(List<Column> columns) {
    ColumnValues own = values(columns);
    return new double[][] {
      columns.stream().mapToDouble(column -> own.means()[column.index()]).toArray(),
      columns.stream().mapToDouble(column -> own.squares()[column.index()]).toArray(),
      columns.stream().mapToDouble(column -> Math.min(1, own.counts()[column.index()])).toArray()
    };
  }

  @Override
  public double[][] decide(double[][] parts, double[][] total) {
    if (parts.length == 0) {
      return opening();
    }
    Question last = Question.of(parts);
    return switch (last.stage()) {
      case COUNT -> afterCount(total).parts();
      case FIRST_PASS, SECOND_PASS -> afterPass(last, total).parts();
      case RESULT -> NOTHING;
    };
  }

  /** The paper's methods are run as they are stated, so they never start again. */
  private Question afterCount(double[][] total) {
    return new Question(
        Stage.FIRST_PASS,
        total[2][0] == 0 && plan.method().traits().implicit(),
        IntStream.range(0, total[0].length)
            .filter(j -> total[0][j] == 0 || total[1][j] > 0)
            .mapToObj(j -> new Column(j, total[0][j] == 0, 0, 0))
            .toList());
  }

  private static Question afterPass(Question last, double[][] total) {
    boolean first = last.stage() == Stage.FIRST_PASS;
    List<Column> kept = new ArrayList<>();
    for (int k = 0; k < last.columns().size(); k++) {
      Column column = last.columns().get(k);
      double offset = total[0][k] / total[2][k];
      double square = total[1][k] / total[2][k];
      double mean = column.centre() + offset;
      double variance = square - offset * offset;
      // Only the second pass can tell a constant. A large one hides the intercept's column of 1.
      double ofConstant = first ? 0 : column.whole() ? 1 : Double.POSITIVE_INFINITY;
      double spread =
          (variance <= CANCELLED * square ? ofConstant : Math.sqrt(variance)) / Math.abs(mean);
      if (spread < NARROW) {
        kept.add(new Column(column.index(), column.whole(), mean, spread));
      }
    }
    return new Question(first ? Stage.SECOND_PASS : Stage.RESULT, last.centrable(), kept);
  }

  @Override
  public void save(StateWriter out) {
    out.putDoubles(PackedArrays.join(result == null ? NOTHING : result.parts()));
  }

  @Override
  public void restore(StateReader in) {
    double[][] parts = PackedArrays.split(in.getDoubles());
    result = parts.length == 0 ? null : Question.of(parts);
  }
}
