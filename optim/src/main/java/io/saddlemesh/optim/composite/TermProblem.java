package io.saddlemesh.optim.composite;

import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Curvature;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.MultiplierOutputs;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.problem.SmoothSplit;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.solve.ProximalSolution;
import io.saddlemesh.optim.solve.ProximalSolver;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;
import io.saddlemesh.optim.term.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A sum of terms over a region. */
public final class TermProblem implements Stateful.OfParts, LocalProblem, MultiplierOutputs {
  private static final int LARGEST_LIGHT = 100_000;

  private final int dimension;
  private final Term[] terms;
  private final Region region;
  private final ProximalSolver solver;
  private final DispatchOutputs dispatch;
  private final int spenders;
  private final boolean blackBoxes;
  private final boolean producing;

  public TermProblem(int dimension, List<Term> terms, Region region) {
    this.dimension = dimension;
    this.terms = terms.toArray(new Term[0]);
    this.region = region;
    ProximalSubproblem program = new ProximalSubproblem(dimension);
    region.describe(program);
    int count = 0;
    boolean any = false;
    for (Term term : terms) {
      term.describe(program);
      count += term.spendsBudget() ? 1 : 0;
      any |= term.isBlackBox();
    }
    spenders = count;
    blackBoxes = any;
    solver = new ProximalSolver(program, region::project);
    dispatch = new DispatchOutputs(terms, dimension);
    producing = !dispatch.outputs().isEmpty();
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (Term term : terms) {
      sum += term.value(x);
    }
    return sum;
  }

  @Override
  public double subgradient(double[] x, double budget, double[] g) {
    Arrays.fill(g, 0);
    // Several shares are a hair smaller, so that their rounded sum stays within the budget.
    double share = spenders > 1 ? budget / spenders * (1 - spenders * Vectors.ROUNDING) : budget;
    double achieved = 0;
    for (Term term : terms) {
      achieved += term.addSubgradient(x, share, g);
    }
    if (producing) {
      dispatch.afterSubgradient(x, g);
    }
    return achieved;
  }

  @Override
  public void project(double[] x) {
    region.project(x);
  }

  @Override
  public ProxStep prox(Metric w, double[] linear, double[] centre, double budget) {
    ProximalSolution solution = solver.solve(w, linear, centre, budget);
    double value = 0;
    for (Term term : terms) {
      value += term.isBlackBox() ? 0 : term.value(solution.x());
    }
    dispatch.afterSolve(solution);
    return solution.step(value);
  }

  @Override
  public void addCurvature(double[] x, Curvature sum) {
    for (Term term : terms) {
      term.addCurvature(sum);
    }
  }

  @Override
  public double[] slopeSize(double[] x) {
    return solver.slopeSize(x);
  }

  @Override
  public double modulus() {
    double sum = 0;
    for (Term term : terms) {
      sum += term.modulus();
    }
    return sum;
  }

  @Override
  public double reach(double[] x) {
    return region.reach(x);
  }

  @Override
  public boolean addTo(ConicProgram program) {
    return region.addTo(program) && Arrays.stream(terms).allMatch(term -> term.addTo(program));
  }

  @Override
  public double violation(double[] x, double[] lengths) {
    return region.violation(x, lengths);
  }

  /** The slope is made of the rows' multipliers, because z − x loses its small coordinates. */
  @Override
  public ProxStep supportingHalfspace(double[] z) {
    ProximalSubproblem set = new ProximalSubproblem(dimension);
    region.describe(set);
    return new ProximalSolver(set, region::project)
        .solve(Metric.scalar(dimension, 1), new double[dimension], z, 0)
        .step(0);
  }

  @Override
  public Recession recession(double[] direction) {
    Recession sum = region.recession(direction);
    for (Term term : terms) {
      sum = sum.plus(term.recession(direction));
    }
    return sum;
  }

  @Override
  public SmoothSplit split() {
    return new SmoothSplit(
        this::smoothGradient, new TermProblem(dimension, nonsmoothTerms(), region));
  }

  double[] smoothGradient(double[] x) {
    double[] gradient = new double[dimension];
    for (Term term : terms) {
      if (term.smoothness() == Term.Smoothness.SMOOTH) {
        term.addSubgradient(x, 0, gradient);
      }
    }
    return gradient;
  }

  List<Term> nonsmoothTerms() {
    return Arrays.stream(terms)
        .filter(term -> term.smoothness() != Term.Smoothness.SMOOTH)
        .toList();
  }

  /** The black boxes' own work if there are any, since it dwarfs the solver's. */
  @Override
  public long work() {
    long sum = blackBoxes ? 0 : solver.work();
    for (Term term : terms) {
      sum += term.work();
    }
    return sum;
  }

  @Override
  public Map<String, double[]> outputs() {
    return dispatch.outputs();
  }

  @Override
  public Map<String, double[]> outputs(double[] slope) {
    return dispatch.balanced(slope, region);
  }

  @Override
  public boolean isLight() {
    return !blackBoxes && region.isLight() && dimension <= LARGEST_LIGHT;
  }

  @Override
  public List<Stateful> parts() {
    List<Stateful> parts = new ArrayList<>(List.of(solver, dispatch));
    for (Term term : terms) {
      if (term instanceof Stateful part) {
        parts.add(part);
      }
    }
    return parts;
  }

  @Override
  public void close() {
    for (Term term : terms) {
      term.close();
    }
  }
}
