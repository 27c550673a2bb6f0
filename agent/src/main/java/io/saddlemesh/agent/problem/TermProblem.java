package io.saddlemesh.agent.problem;

import io.saddlemesh.agent.objective.Term;
import io.saddlemesh.agent.set.Region;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A sum of terms over a region. */
final class TermProblem implements LocalProblem {
  private final int dimension;
  private final Term[] terms;
  private final Region region;
  private final int spenders;

  TermProblem(int dimension, List<Term> terms, Region region) {
    this.dimension = dimension;
    this.terms = terms.toArray(new Term[0]);
    this.region = region;
    int count = 0;
    for (Term term : terms) {
      count += term.spendsBudget() ? 1 : 0;
    }
    spenders = Math.max(1, count);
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
    double achieved = 0;
    for (Term term : terms) {
      achieved += term.addSubgradient(x, budget / spenders, g);
    }
    return achieved;
  }

  @Override
  public void project(double[] x) {
    region.project(x);
  }

  @Override
  public ProxStep prox(Metric w, double[] linear, double[] centre, double budget) {
    throw new UnsupportedOperationException();
  }

  @Override
  public long work() {
    return 0;
  }

  @Override
  public Map<String, double[]> outputs() {
    return Map.of();
  }

  @Override
  public boolean isLight() {
    return true;
  }

  @Override
  public void save(StateWriter out) {}

  @Override
  public void restore(StateReader in) {}
}
