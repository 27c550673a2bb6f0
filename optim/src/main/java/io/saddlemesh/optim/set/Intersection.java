package io.saddlemesh.optim.set;

import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.solve.Projections;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;
import java.util.Arrays;
import java.util.List;

/** The points that lie in every one of some sets; all points if there are none. */
final class Intersection implements Region {
  private final Region[] parts;
  private final double[] candidate;
  private final double[] probe;

  Intersection(List<Region> parts, int dimension) {
    this.parts = parts.toArray(new Region[0]);
    candidate = new double[parts.isEmpty() ? 0 : dimension];
    probe = new double[candidate.length];
  }

  @Override
  public void project(double[] x) {
    find(x);
  }

  /** Projects x, and says whether there was anything to project it on. */
  boolean find(double[] x) {
    // The nearest point of one part is the answer if it happens to lie in all the others.
    for (Region part : parts) {
      System.arraycopy(x, 0, candidate, 0, x.length);
      part.project(candidate);
      if (othersHold(part)) {
        System.arraycopy(candidate, 0, x, 0, x.length);
        return true;
      }
    }
    if (parts.length == 0) {
      return true;
    }
    ProximalSubproblem program = new ProximalSubproblem(x.length);
    describe(program);
    return Projections.project(program, x);
  }

  private boolean othersHold(Region except) {
    System.arraycopy(candidate, 0, probe, 0, probe.length);
    for (Region part : parts) {
      if (!part.equals(except)) {
        part.project(probe);
        if (!Arrays.equals(probe, candidate)) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  public void describe(ProximalSubproblem program) {
    for (Region part : parts) {
      part.describe(program);
    }
  }

  @Override
  public boolean addTo(ConicProgram program) {
    return Arrays.stream(parts).allMatch(part -> part.addTo(program));
  }

  @Override
  public double violation(double[] x, double[] lengths) {
    return Arrays.stream(parts).mapToDouble(part -> part.violation(x, lengths)).max().orElse(0);
  }

  @Override
  public Recession recession(double[] direction) {
    Recession all = Recession.of(0);
    for (Region part : parts) {
      all = all.plus(part.recession(direction));
    }
    return all;
  }

  @Override
  public double reach(double[] x) {
    double least = Double.POSITIVE_INFINITY;
    for (Region part : parts) {
      least = Math.min(least, part.reach(x));
    }
    return least;
  }

  @Override
  public boolean isLight() {
    return parts.length == 0;
  }
}
