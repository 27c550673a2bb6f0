package io.saddlemesh.optim.set;

import static io.saddlemesh.optim.spec.SharedParameters.OFFSETS;
import static io.saddlemesh.optim.spec.SharedParameters.ROWS;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.config.Kind;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.conic.solver.InteriorPoint;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.spec.SharedParameters;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * rows·x = offsets.
 *
 * @param rows orthonormal, for the projection
 * @param equations the independent rows as they were given, for the solver: where other sets only
 *     touch this one, the rounding errors of orthonormalising would part them
 * @param given all rows as they were given
 */
record Affine(double[][] rows, double[] offsets, List<Equation> equations, List<Equation> given)
    implements Region {
  static final Kind<Region> KIND =
      Kind.of(
          "affine",
          "rows x = offsets",
          (values, d) ->
              of(SharedParameters.rows(values, ROWS, d), SharedParameters.offsets(values)),
          ROWS,
          OFFSETS);

  /** What Gram-Schmidt leaves of a row is rounding below this fraction of its length. */
  private static final double DEPENDENT = 1e-13;

  /** Below this fraction, the solver gets the remainder, as the row itself is ill-conditioned. */
  private static final double NEARLY_DEPENDENT = 1e-4;

  /** The relative error that the offset of a dependent row may have. */
  private static final double CONSISTENT = 1e-10;

  /** normalᵀx = offset. */
  record Equation(double[] normal, double offset) {}

  /** Orthonormalises any rows by Gram-Schmidt, done twice, and drops those that say nothing new. */
  static Affine of(double[][] given, double[] targets) {
    double[][] rows = new double[given.length][];
    double[] offsets = new double[given.length];
    List<Equation> equations = new ArrayList<>();
    for (int i = 0; i < given.length; i++) {
      int rank = equations.size();
      double[] row = given[i].clone();
      double offset = targets[i];
      for (int k = 0; k < 2 * rank; k++) {
        double share = Vectors.dot(row, rows[k % rank]);
        Vectors.addTo(row, -share, rows[k % rank]);
        offset -= share * offsets[k % rank];
      }
      double length = Vectors.norm(row);
      double whole = Vectors.norm(given[i]);
      if (length > DEPENDENT * whole) {
        rows[rank] = Vectors.times(1 / length, row);
        offsets[rank] = offset / length;
        equations.add(
            length > NEARLY_DEPENDENT * whole
                ? new Equation(given[i], targets[i])
                : new Equation(row, offset));
      } else if (Math.abs(offset) > CONSISTENT * whole * Vectors.norm(offsets)
          && !isConsistent(given, targets, i + 1)) {
        throw new BadInputException(
            "the affine set is empty: row "
                + (i + 1)
                + (whole == 0
                    ? " is zero, but its offset is not"
                    : " contradicts the rows before it"));
      }
    }
    return new Affine(
        Arrays.copyOf(rows, equations.size()),
        Arrays.copyOf(offsets, equations.size()),
        equations,
        IntStream.range(0, given.length)
            .mapToObj(i -> new Equation(given[i], targets[i]))
            .toList());
  }

  /** Rows can seem dependent only because their variables differ in size, which this allows for. */
  private static boolean isConsistent(double[][] rows, double[] offsets, int count) {
    ConicProgram program = new ConicProgram(rows[0].length);
    for (int i = 0; i < count; i++) {
      program.requireZero(AffineRow.of(rows[i], offsets[i]));
    }
    return InteriorPoint.isFeasible(program);
  }

  @Override
  public void project(double[] x) {
    if (contains(x)) {
      return;
    }
    // From far away, a second pass removes the rounding errors of the first.
    for (int k = 0; k < 2 * rows.length; k++) {
      double[] row = rows[k % rows.length];
      Vectors.addTo(x, offsets[k % rows.length] - Vectors.dot(row, x), row);
    }
  }

  private boolean contains(double[] x) {
    for (int i = 0; i < rows.length; i++) {
      Equation equation = equations.get(i);
      double excess = Vectors.dot(equation.normal(), x) - equation.offset();
      if (Math.abs(excess) > Vectors.ROUNDING * Vectors.absDot(equation.normal(), x)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void describe(ProximalSubproblem program) {
    for (Equation equation : equations) {
      program.requireEqual(equation.normal(), equation.offset());
    }
  }

  @Override
  public boolean addTo(ConicProgram program) {
    given.forEach(row -> program.requireZero(AffineRow.of(row.normal(), row.offset())));
    return true;
  }

  @Override
  public double violation(double[] x, double[] lengths) {
    double worst = 0;
    for (Equation row : given) {
      double excess = Math.abs(Vectors.dot(row.normal(), x) - row.offset());
      double size = Vectors.absDot(row.normal(), lengths) + Math.abs(row.offset());
      worst = Math.max(worst, excess == 0 ? 0 : excess / size);
    }
    return worst;
  }

  @Override
  public Recession recession(double[] direction) {
    boolean stays = given.stream().allMatch(row -> Recession.isLevel(row.normal(), direction));
    return stays ? Recession.of(0) : Recession.BLOCKED;
  }
}
