package io.saddlemesh.optim.set;

import io.saddlemesh.api.function.ConvexSet;
import io.saddlemesh.optim.oracle.UserCode;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;

/** A set that is known only by a user's projection. */
record CustomRegion(ConvexSet set) implements Region {
  private static final String NAME = "the set's projection";

  @Override
  public void project(double[] x) {
    double[] nearest =
        UserCode.vector(NAME, "point", UserCode.call(NAME, () -> set.project(x.clone())), x);
    System.arraycopy(nearest, 0, x, 0, x.length);
  }

  @Override
  public void describe(ProximalSubproblem program) {
    program.requireProjection(this::project);
  }

  @Override
  public Recession recession(double[] direction) {
    return Recession.UNKNOWN;
  }

  @Override
  public boolean isLight() {
    return false;
  }
}
