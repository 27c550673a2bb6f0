package io.saddlemesh.optim.set;

import static io.saddlemesh.optim.spec.SharedParameters.RADIUS;

import io.saddlemesh.config.Kind;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;

/** ‖x‖₁ ≤ radius, for a positive radius. From outside, the sizes are projected on a simplex. */
final class L1Ball implements Region {
  static final Kind<Region> KIND =
      Kind.of(
          "l1-ball",
          "‖x‖₁ ≤ radius",
          (values, d) ->
              values.get(RADIUS) == 0
                  ? Box.point(new double[d])
                  : new L1Ball(values.get(RADIUS), d),
          RADIUS);

  private final Simplex face;
  private final double[] sizes;

  L1Ball(double radius, int dimension) {
    face = new Simplex(radius, dimension);
    sizes = new double[dimension];
  }

  @Override
  public void project(double[] x) {
    if (Vectors.l1Norm(x) <= face.total()) {
      return;
    }
    for (int j = 0; j < x.length; j++) {
      sizes[j] = Math.abs(x[j]);
    }
    face.project(sizes);
    for (int j = 0; j < x.length; j++) {
      x[j] = sizes[j] == 0 ? 0 : Math.copySign(sizes[j], x[j]);
    }
  }

  @Override
  public void describe(ProximalSubproblem program) {
    program.requireL1Ball(face.total());
  }

  @Override
  public boolean addTo(ConicProgram program) {
    int[] magnitudes = new int[sizes.length];
    for (int j = 0; j < sizes.length; j++) {
      magnitudes[j] = program.addVariable(0);
      program.requireNonpositive(AffineRow.single(j, 1, 0).with(magnitudes[j], -1));
      program.requireNonpositive(AffineRow.single(j, -1, 0).with(magnitudes[j], -1));
    }
    program.requireNonpositive(
        new AffineRow(magnitudes, Vectors.filled(sizes.length, 1), face.total()));
    return true;
  }

  @Override
  public double violation(double[] x, double[] lengths) {
    return Math.max(0, Vectors.l1Norm(x) / face.total() - 1);
  }

  @Override
  public Recession recession(double[] direction) {
    return Recession.BLOCKED;
  }

  @Override
  public double reach(double[] x) {
    return face.reach(x);
  }
}
