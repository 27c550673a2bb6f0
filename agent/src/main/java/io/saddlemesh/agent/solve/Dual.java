package io.saddlemesh.agent.solve;

import io.saddlemesh.agent.problem.Cholesky;
import io.saddlemesh.agent.problem.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Minus the Lagrangian's minimum, as a function of the multipliers. Its slopes are minus the
 * constraints' values, and its curvature is the Gram matrix of their gradients in the inverse
 * Hessian.
 */
final class Dual implements Landscape {
  private static final double REGULARISATION = 1e-14;
  private static final double FLAT = 1e-6;

  private final Lagrangian lagrangian;
  private final List<Cone> cones;
  private final List<Constraint> constraints = new ArrayList<>();
  private final List<Block> blocks = new ArrayList<>();
  private final double[] floors;
  private final double[] sizes;
  private final double[] slopes;
  private double[] errors = {};
  private List<Move> open = List.of();
  private long passes;

  Dual(Lagrangian lagrangian, List<Group> groups, List<Cone> cones) {
    this.lagrangian = lagrangian;
    this.cones = cones;
    for (Group group : groups) {
      blocks.add(
          new Block(group.kind, constraints.size(), constraints.size() + group.members.size()));
      constraints.addAll(group.members);
    }
    floors = new double[constraints.size()];
    sizes = new double[constraints.size()];
    slopes = new double[constraints.size()];
    for (Block block : blocks) {
      if (block.kind() == Group.Kind.EQUALITIES) {
        Arrays.fill(floors, block.from(), block.to(), Double.NEGATIVE_INFINITY);
      }
    }
    for (int i = 0; i < sizes.length; i++) {
      constraints.get(i).moveOrigin(lagrangian.origin);
      sizes[i] = constraints.get(i).size(lagrangian.origin);
    }
  }

  /** Solves the program for the cones' current radii, from the current multipliers. */
  void solve() {
    double[] start = new double[constraints.size()];
    for (int i = 0; i < start.length; i++) {
      start[i] = constraints.get(i).multiplier;
    }
    open = Newton.minimise(this, start, 200 + 10 * Math.min(start.length, lagrangian.step.length));
    if (!open.isEmpty()) {
      polish();
    }
  }

  /**
   * Where the Hessian is small, the last bit of a multiplier moves x a long way. So the last Newton
   * steps are applied to x itself, which then meets the active constraints to rounding.
   */
  private void polish() {
    Cholesky factor = new Cholesky(curvature(open));
    double[] before = lagrangian.step.clone();
    double[] residuals = residuals();
    double size = Vectors.dot(residuals, factor.solve(residuals));
    for (int pass = 0; pass < 3 && size > 0; pass++) {
      double[] force = combine(factor.solve(residuals));
      Vectors.addTo(lagrangian.step, 1, lagrangian.respond(force));
      readSlopes();
      residuals = residuals();
      double next = Vectors.dot(residuals, factor.solve(residuals));
      if (!(next < size / 4)) {
        System.arraycopy(before, 0, lagrangian.step, 0, before.length);
        return;
      }
      size = next;
      before = lagrangian.step.clone();
    }
  }

  private double[] residuals() {
    double[] residuals = new double[open.size()];
    for (int k = 0; k < residuals.length; k++) {
      residuals[k] = slope(open.get(k));
    }
    return residuals;
  }

  private double[] combine(double[] rates) {
    double[] force = new double[lagrangian.step.length];
    for (int k = 0; k < rates.length; k++) {
      Vectors.addTo(force, rates[k], normal(open.get(k)));
    }
    return force;
  }

  /** How far the solution moves under each of some forces, while the active constraints hold. */
  double[][] respond(double[][] forces) {
    Cholesky factor = new Cholesky(curvature(open));
    double[][] responses = new double[forces.length][];
    for (int i = 0; i < forces.length; i++) {
      double[] unhindered = lagrangian.respond(forces[i]);
      double[] strain = new double[open.size()];
      for (int k = 0; k < strain.length; k++) {
        strain[k] = Vectors.dot(normal(open.get(k)), unhindered);
      }
      responses[i] = lagrangian.respond(Vectors.minus(forces[i], combine(factor.solve(strain))));
    }
    return responses;
  }

  /** The number of times that the Lagrangian was minimised. */
  long passes() {
    return passes;
  }

  @Override
  public List<Block> blocks() {
    return blocks;
  }

  @Override
  public double floor(int variable) {
    return floors[variable];
  }

  @Override
  public void moveTo(double[] multipliers) {
    lagrangian.clear();
    for (Block block : blocks) {
      double total = 0;
      for (int i = block.from(); i < block.to(); i++) {
        total += multipliers[i];
      }
      for (int i = block.from(); i < block.to(); i++) {
        Constraint constraint = constraints.get(i);
        constraint.multiplier = multipliers[i] / (block.kind() == Group.Kind.MAXIMUM ? total : 1);
        if (multipliers[i] != 0) {
          constraint.addTo(lagrangian);
        }
      }
    }
    for (Cone cone : cones) {
      lagrangian.addSpring(cone.stiffness(), cone.center);
    }
    lagrangian.minimise();
    passes++;
    if (slopes.length > 0) {
      errors = lagrangian.errors();
      readSlopes();
    }
  }

  private void readSlopes() {
    for (int i = 0; i < slopes.length; i++) {
      Constraint constraint = constraints.get(i);
      slopes[i] = constraint.compliance() * constraint.multiplier - constraint.value(lagrangian);
    }
  }

  @Override
  public double slope(Move move) {
    return slopes[move.up()] - (move.down() < 0 ? 0 : slopes[move.down()]);
  }

  @Override
  public double error(Move move) {
    double size = size(move.up()) + (move.down() < 0 ? 0 : size(move.down()));
    return Reals.ROUNDING * size + Reals.absDot(normal(move), errors);
  }

  private double size(int i) {
    return sizes[i] + Reals.absDot(constraints.get(i).gradient(lagrangian), lagrangian.step);
  }

  private double[] normal(Move move) {
    double[] up = constraints.get(move.up()).gradient(lagrangian);
    return move.down() < 0
        ? up
        : Vectors.minus(up, constraints.get(move.down()).gradient(lagrangian));
  }

  @Override
  public double[][] curvature(List<Move> moves) {
    double[][] normals = new double[moves.size()][];
    double[][] gram = new double[moves.size()][];
    for (int k = 0; k < gram.length; k++) {
      normals[k] = normal(moves.get(k));
      double[] response = lagrangian.respond(normals[k]);
      gram[k] = new double[k + 1];
      for (int l = 0; l <= k; l++) {
        gram[k][l] = Vectors.dot(normals[l], response);
      }
      double own = gram[k][k] + constraints.get(moves.get(k).up()).compliance();
      gram[k][k] = own > 0 ? own * (1 + REGULARISATION) : flatCurvature(normals[k]);
    }
    return gram;
  }

  /** A stand-in for zero, where a constraint acts on pinned coordinates only. */
  private double flatCurvature(double[] normal) {
    double ifFree = 0;
    for (int j = 0; j < normal.length; j++) {
      ifFree += normal[j] * normal[j] / lagrangian.stiffness(j);
    }
    return Math.max(FLAT * ifFree, 1e-100);
  }
}
