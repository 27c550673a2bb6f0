package io.saddlemesh.optim.composite;

import io.saddlemesh.common.Stateful;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Spec;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Curvature;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.problem.SmoothSplit;
import io.saddlemesh.optim.set.Box;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.set.Sets;
import io.saddlemesh.optim.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A model plus terms, over the model's bounds and further sets. */
public final class ModelWithTerms implements Stateful.OfParts, LocalProblem {
  private final LocalProblem model;
  private final TermProblem rest;
  private final List<Spec<Region>> sets;
  private final InnerAdmm splitting;

  /** Takes a model whose own set is a box. */
  public ModelWithTerms(LocalProblem model, List<Term> terms, List<Spec<Region>> sets) {
    int d = model.dimension();
    double[] lower = Vectors.filled(d, Double.NEGATIVE_INFINITY);
    double[] upper = Vectors.filled(d, Double.POSITIVE_INFINITY);
    model.project(lower);
    model.project(upper);
    List<Spec<Region>> all = new ArrayList<>(sets);
    all.add(Box.between(Coordinates.of(lower), Coordinates.of(upper)));
    Region region = Sets.of(all, d);
    this.model = model;
    this.sets = sets;
    rest = new TermProblem(d, terms, region);
    splitting = new InnerAdmm(model, rest, new ActiveSetProjection(region, lower, upper));
  }

  /** The model alone. */
  public LocalProblem model() {
    return model;
  }

  @Override
  public int dimension() {
    return model.dimension();
  }

  @Override
  public double value(double[] x) {
    return model.value(x) + rest.value(x);
  }

  @Override
  public double subgradient(double[] x, double budget, double[] g) {
    return model.subgradient(x, budget / 2, g) + addTerms(x, budget / 2, g);
  }

  @Override
  public int rows() {
    return model.rows();
  }

  @Override
  public double subgradient(double[] x, int[] batch, double budget, double[] g) {
    return model.subgradient(x, batch, budget / 2, g) + addTerms(x, budget / 2, g);
  }

  /** Adds an ε-subgradient of the terms to g, and returns the ε achieved. */
  private double addTerms(double[] x, double budget, double[] g) {
    double[] other = new double[x.length];
    double achieved = rest.subgradient(x, budget, other);
    Vectors.addTo(g, 1, other);
    return achieved;
  }

  @Override
  public void project(double[] x) {
    rest.project(x);
  }

  @Override
  public ProxStep prox(Metric w, double[] linear, double[] centre, double budget) {
    return splitting.solve(w, linear, centre, budget);
  }

  @Override
  public void addCurvature(double[] x, Curvature sum) {
    model.addCurvature(x, sum);
    rest.addCurvature(x, sum);
  }

  @Override
  public double modulus() {
    return model.modulus() + rest.modulus();
  }

  @Override
  public double reach(double[] x) {
    return rest.reach(x);
  }

  @Override
  public boolean addTo(ConicProgram program) {
    return rest.addTo(program) && model.addTo(program);
  }

  @Override
  public double violation(double[] x, double[] lengths) {
    return rest.violation(x, lengths);
  }

  @Override
  public ProxStep supportingHalfspace(double[] z) {
    return rest.supportingHalfspace(z);
  }

  @Override
  public Recession recession(double[] direction) {
    return model.recession(direction).plus(rest.recession(direction));
  }

  @Override
  public SmoothSplit split() {
    SmoothSplit ofModel = model.split();
    List<Term> nonsmooth = rest.nonsmoothTerms();
    return new SmoothSplit(
        x -> Vectors.plus(ofModel.gradient().apply(x), 1, rest.smoothGradient(x)),
        nonsmooth.isEmpty() && sets.isEmpty()
            ? ofModel.rest()
            : new ModelWithTerms(ofModel.rest(), nonsmooth, sets));
  }

  @Override
  public long work() {
    return model.work() + rest.work();
  }

  @Override
  public Map<String, double[]> outputs() {
    return rest.outputs();
  }

  @Override
  public boolean isLight() {
    return model.isLight() && rest.isLight();
  }

  @Override
  public List<Stateful> parts() {
    return List.of(model, rest, splitting);
  }

  @Override
  public void close() {
    model.close();
    rest.close();
  }
}
