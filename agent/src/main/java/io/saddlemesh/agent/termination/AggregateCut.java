package io.saddlemesh.agent.termination;

import io.saddlemesh.optim.linalg.CentredMetric;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.Separation;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.optim.rays.SeparationSearch;

/**
 * The sum of some agents' cuts, evaluated at a candidate optimum x̄. A cut is a linear lower bound
 * on an agent's objective over its set.
 *
 * @param sums the values that {@link Sum} names
 * @param reach the least distance from x̄ within which an agent's whole set lies
 * @param violation the most by which x̄ breaks a row of an agent's set, relative to that row
 * @param deviation Σ|x_i − x̄| in each coordinate; empty if every agent has a model and nothing
 *     else
 * @param termSize the sum of the sizes of the terms within the slopes; likewise
 * @param slope S, the sum of the cuts' slopes, about the metric's mean if it has one
 * @param slopeSize the sum of their absolute values
 * @param points the sum of the cuts' points
 * @param pins for each coordinate a zero or a bound on which some agent sits exactly; else infinite
 */
@SuppressWarnings("EnumOrdinal") // The sums are in an array.
record AggregateCut(
    double[] sums,
    double reach,
    double violation,
    double[] deviation,
    double[] termSize,
    double[] slope,
    double[] slopeSize,
    double[] points,
    double[] pins) {
  /** Far above rounding, and far below any distance between bounds that matters. */
  private static final double NUDGE = 1e-9;

  private static final double UNPINNED = Double.POSITIVE_INFINITY;

  /** The values that are added up over agents. */
  enum Sum {
    /** f_i(x̄). */
    VALUE,
    VALUE_SIZE,
    /** How far f_i(x̄) lies above the cut. It is negative only if x̄ is outside the set. */
    ERROR,
    ERROR_SIZE,
    EPSILON,
    /** ‖x_i − x̄‖²_W. */
    SPREAD,
    /** ‖slope_i‖² in W⁻¹. */
    PULL,
    MODULUS,
    /** μ_i·‖x_i − x̄‖². */
    MODULUS_SPREAD,
    /** 1 for an agent with a model and nothing else. */
    MODELS_ALONE,
    /** 1 for an agent whose rows may be separable, if some are fitted perfectly. */
    PERFECTLY_FITTED
  }

  /**
   * Returns one agent's term of the sum. If there is no candidate yet, the term holds only what is
   * needed to form one.
   */
  static AggregateCut of(
      LocalProblem problem, ProxStep cut, double[] candidate, boolean measured, Metric metric) {
    double[] sums = new double[Sum.values().length];
    sums[Sum.MODELS_ALONE.ordinal()] = problem instanceof ModelProblem ? 1 : 0;
    double reach = Double.POSITIVE_INFINITY;
    if (candidate.length > 0) {
      double[] away = Vectors.minus(candidate, cut.x());
      double value = problem.value(candidate);
      double error = value - cut.value() - Vectors.dot(cut.slope(), away) + cut.epsilon();
      sums[Sum.VALUE.ordinal()] = value;
      sums[Sum.VALUE_SIZE.ordinal()] = Math.abs(value);
      sums[Sum.ERROR.ordinal()] = error;
      sums[Sum.ERROR_SIZE.ordinal()] = Math.abs(error);
      sums[Sum.EPSILON.ordinal()] = cut.epsilon();
      sums[Sum.SPREAD.ordinal()] = metric.squaredNorm(away);
      sums[Sum.PULL.ordinal()] = Vectors.dot(cut.slope(), metric.solve(cut.slope()));
      sums[Sum.MODULUS.ordinal()] = problem.modulus();
      sums[Sum.MODULUS_SPREAD.ordinal()] = problem.modulus() * Vectors.dot(away, away);
      Separation rows = SeparationSearch.rowsOf(problem);
      boolean perfect = rows != null && rows.hasPerfectlyFittedRows(candidate);
      sums[Sum.PERFECTLY_FITTED.ordinal()] = perfect ? 1 : 0;
      reach = problem.reach(candidate);
    }
    double[] slope = cut.slope();
    if (metric instanceof CentredMetric centred) {
      slope = Vectors.plus(slope, -slope[slope.length - 1], centred.mean());
    }
    double[] none = {};
    return new AggregateCut(
        sums,
        reach,
        measured ? problem.violation(candidate, Vectors.abs(candidate)) : 0,
        measured ? Vectors.abs(Vectors.minus(cut.x(), candidate)) : none,
        measured ? problem.slopeSize(cut.x()) : none,
        slope,
        Vectors.abs(slope),
        cut.x(),
        pins(problem, cut.x()));
  }

  /**
   * Finds the coordinates of x that are exactly 0 or on a bound. A coordinate is on a bound if the
   * projection exactly undoes a small change to it.
   */
  private static double[] pins(LocalProblem problem, double[] x) {
    double[] outward = Vectors.times(1 + NUDGE, x);
    double[] inward = Vectors.times(1 - NUDGE, x);
    problem.project(outward);
    problem.project(inward);
    double[] pins = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      pins[j] = x[j] == 0 || outward[j] == x[j] || inward[j] == x[j] ? x[j] : UNPINNED;
    }
    return pins;
  }

  double get(Sum sum) {
    return sums[sum.ordinal()];
  }

  AggregateCut plus(AggregateCut other) {
    double[] either = pins.clone();
    for (int j = 0; j < either.length; j++) {
      either[j] = either[j] == UNPINNED ? other.pins[j] : either[j];
    }
    return new AggregateCut(
        Vectors.plus(sums, 1, other.sums),
        Math.min(reach, other.reach),
        Math.max(violation, other.violation),
        Vectors.plus(deviation, 1, other.deviation),
        Vectors.plus(termSize, 1, other.termSize),
        Vectors.plus(slope, 1, other.slope),
        Vectors.plus(slopeSize, 1, other.slopeSize),
        Vectors.plus(points, 1, other.points),
        either);
  }

  /** The mean of the points, except where an agent sits on a zero or a bound. */
  double[] candidate(int agents) {
    double[] x = new double[points.length];
    for (int j = 0; j < x.length; j++) {
      x[j] = pins[j] == UNPINNED ? points[j] / agents : pins[j];
    }
    return x;
  }
}
