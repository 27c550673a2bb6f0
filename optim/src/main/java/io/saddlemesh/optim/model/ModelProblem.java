package io.saddlemesh.optim.model;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.CoupledLoss;
import io.saddlemesh.optim.loss.GlmLoss;
import io.saddlemesh.optim.loss.Loss;
import io.saddlemesh.optim.model.likelihood.CoupledLikelihood;
import io.saddlemesh.optim.model.likelihood.CoxLikelihood;
import io.saddlemesh.optim.model.likelihood.MultinomialLikelihood;
import io.saddlemesh.optim.model.penalty.ColumnShift;
import io.saddlemesh.optim.model.penalty.L1WithinBounds;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.model.penalty.Penalty;
import io.saddlemesh.optim.model.rows.CentredRows;
import io.saddlemesh.optim.model.rows.ColumnValues;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.model.rows.RowDetails;
import io.saddlemesh.optim.model.sums.CrossProducts;
import io.saddlemesh.optim.model.sums.HessianProducts;
import io.saddlemesh.optim.model.sums.InferenceSums;
import io.saddlemesh.optim.problem.Curvature;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.problem.SmoothSplit;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/** One agent's share of a linear model: the loss on its rows, and 1/N of the penalties. */
public final class ModelProblem implements LocalProblem {
  /** A pass over so many entries takes a few microseconds. */
  private static final int MOST_LIGHT_ENTRIES = 5_000;

  private final ModelSpec spec;
  private final int features;
  private final int rowCount;
  private final RowDetails details;
  private final Penalty penalty;
  private final LocalLoss loss;
  private final int agents;
  private final ColumnShift shift;

  private final DesignMatrix examples;

  private long gradients;

  private ModelProblem(ModelSpec spec, DesignMatrix examples, int agents, ColumnShift shift) {
    this.spec = spec;
    this.agents = agents;
    this.shift = shift;
    this.examples = examples;
    features = examples.features();
    rowCount = examples.rows();
    details = examples.details();
    penalty = penalty(agents);
    if (spec.loss() instanceof Loss single) {
      loss = new SeparableLoss(CentredRows.of(examples, spec.intercept()), single, penalty);
    } else {
      CoupledLoss coupled = (CoupledLoss) spec.loss();
      CoupledLikelihood likelihood =
          switch (coupled) {
            case MULTINOMIAL ->
                new MultinomialLikelihood(CentredRows.of(examples, spec.intercept()));
            case COX -> new CoxLikelihood(examples);
          };
      loss = new CoupledLocalLoss(likelihood, penalty, coupled.separationCause());
    }
  }

  /** The share of one among the given number of agents. It keeps the examples' arrays. */
  public static ModelProblem of(ModelSpec spec, DesignMatrix examples, int agents) {
    return new ModelProblem(spec, examples, agents, ColumnShift.NONE);
  }

  /**
   * The same share on a copy of the rows less a centre. It needs an intercept, and reads no more of
   * the centre than the features.
   */
  public ModelProblem centredOn(double[] centre) {
    double[] own = Arrays.copyOf(centre, features);
    return new ModelProblem(
        spec, examples.minus(own), agents, new ColumnShift(own, Penalty.of(spec, features, 1)));
  }

  /** The same share on a copy of the rows in other columns. It needs a model without penalties. */
  public ModelProblem in(ColumnBasis basis) {
    return basis.isNone()
        ? this
        : of(spec, basis.rows(examples, spec.loss() == CoupledLoss.COX), agents);
  }

  /** The products of the features about a centre; under cox, about the stratum's own mean. */
  public ColumnBasis.Products products(double[] centre) {
    CentredRows rows = loss.rows();
    Moments own = rows.moments(rows.details.weighted(Vectors.filled(rows.count, 1)), true);
    double[] scatter = own.scatter().clone();
    if (spec.intercept()) {
      Moments.addOuter(
          scatter, own.mass(), Vectors.plus(Vectors.minus(own.mean(), centre), 1, own.rest()));
    }
    double[] squares = new double[features];
    Arrays.setAll(squares, j -> own.entry(j, j) + own.mass() * own.mean()[j] * own.mean()[j]);
    double[] holders = new double[features + 1];
    Arrays.setAll(holders, j -> Math.signum(j < features ? squares[j] : rows.count));
    return new ColumnBasis.Products(scatter, squares, holders);
  }

  /** The number of stored rows in which each feature is not 0, followed by that of all of them. */
  public double[] nonzeroCounts() {
    double[] counts = new double[features + 1];
    for (int k = 0; k < examples.start(rowCount); k++) {
      counts[examples.isSparse() ? examples.columns()[k] : k % features] +=
          examples.values()[k] == 0 ? 0 : 1;
    }
    counts[features] = rowCount;
    return counts;
  }

  /** How this problem's variables differ from those of the model as it was given. */
  public ColumnShift shift() {
    return shift;
  }

  /** The values of each column about a centre; of none under cox, where no offset matters. */
  public ColumnValues columnValues(double[] centre) {
    return spec.loss() == CoupledLoss.COX
        ? ColumnValues.none(0)
        : ColumnValues.of(examples, centre);
  }

  private Penalty penalty(int shares) {
    Penalty single = Penalty.of(spec, features, shares);
    return spec.loss() instanceof CoupledLoss
        ? single.repeated(details.blocks(), spec.intercept())
        : single;
  }

  public ModelSpec spec() {
    return spec;
  }

  /** Makes this agent's side of a Newton search on the pooled rows. */
  public LocalNewtonModel localNewtonModel() {
    return loss.newtonModel(() -> gradients++);
  }

  /** Whether the loss has positive curvature, and the only penalty is an l2 term. */
  public boolean suitsNewtonCg() {
    return spec.loss() instanceof GlmLoss
        && spec.l1() + spec.l2() > 0
        && !penalty.with(0, 0).kinked();
  }

  /** Makes this agent's side of a search that forms no matrix, if that suits the model. */
  public HessianProducts hessianProducts() {
    return new HessianProducts(loss.rows(), (Loss) spec.loss(), () -> gradients++);
  }

  /** The whole of the model's penalties and bounds. */
  public Penalty pooledPenalty() {
    return penalty(1);
  }

  /** The point nearest to 0 within the bounds. */
  public double[] origin() {
    double[] x = new double[dimension()];
    project(x);
    return x;
  }

  /** The agent's share of the penalties. */
  public double penaltyAt(double[] x) {
    return penalty.value(x);
  }

  /** The tests of whether the rows let the coefficients grow without limit. */
  public Separation separation() {
    return loss.separation();
  }

  /** Σ weight·row, followed by Σ weight; zeros if no intercept lets the rows be centred. */
  public double[] rowSums() {
    double[] sums = new double[features + 1];
    if (spec.intercept()) {
      new CrossProducts(loss.rows(), new double[features])
          .addSum(sums, 0, details.weighted(Vectors.filled(rowCount, 1)));
    }
    return sums;
  }

  /** The centre that the total of all agents' {@link #rowSums} gives. */
  public double[] centre(double[] total) {
    return Vectors.times(
        total[features] > 0 ? 1 / total[features] : 0, Arrays.copyOf(total, features));
  }

  /** The point nearest to 0 within the bounds, with intercepts that predict 0 at the centre. */
  public double[] startAbout(double[] centre) {
    double[] x = origin();
    for (int at = 0; spec.intercept() && at < x.length; at += features + 1) {
      x[at + features] = 0 - Vectors.dot(x, at, centre, features);
    }
    return x;
  }

  /** This agent's part of what standard errors at x need. */
  public InferenceSums inferenceSums(double[] x, double[] centre) {
    InferenceSums sums = InferenceSums.zero(x.length, spec.inference() == ModelSpec.Errors.ROBUST);
    sums.add(
        InferenceSums.Figure.ROWS,
        IntStream.range(0, rowCount).mapToDouble(details::frequency).sum());
    sums.add(InferenceSums.Figure.DROPPED, (double) details.dropped());
    sums.add(
        InferenceSums.Figure.WEIGHT, Vectors.l1Norm(details.weighted(Vectors.filled(rowCount, 1))));
    sums.add(
        InferenceSums.Figure.FRACTIONAL,
        IntStream.range(0, rowCount).anyMatch(r -> details.caseWeight(r) % 1 != 0) ? 1 : 0);
    loss.addTo(sums, x, centre);
    return sums;
  }

  /** The standard errors at the optimum x, from the total of all agents' sums. */
  public FitStatistics statistics(double[] x, double[] centre, InferenceSums total) {
    return new WaldInference(spec, penalty(1), x, centre, shift, total).statistics();
  }

  /** The same from the sums of rows in another basis, at an x in this problem's variables. */
  public FitStatistics statistics(double[] x, ColumnBasis basis, InferenceSums total) {
    return new WaldInference(
            spec, penalty(1), basis.toNew(x), basis.newCentre(), ColumnShift.NONE, total)
        .statistics()
        .mapped(row -> shift.uncentred(basis.toGiven(row)));
  }

  @Override
  public int dimension() {
    return details.blocks() * (features + (spec.intercept() ? 1 : 0));
  }

  @Override
  public double value(double[] x) {
    return loss.addValue(x, penalty.value(x));
  }

  /** The subgradient is exact, whatever the budget. */
  @Override
  public double subgradient(double[] x, double budget, double[] g) {
    return withPenalties(loss.gradient(x), x, g);
  }

  /** The partial likelihood of cox couples the rows of a risk set, so it is no sum over rows. */
  @Override
  public int rows() {
    return spec.loss() == CoupledLoss.COX ? 0 : rowCount;
  }

  @Override
  public double subgradient(double[] x, int[] batch, double budget, double[] g) {
    LocalLoss ofBatch = new ModelProblem(spec, examples.select(batch), agents, shift).loss;
    return withPenalties(
        Vectors.times((double) rowCount / batch.length, ofBatch.gradient(x)), x, g);
  }

  /** Writes the loss's gradient plus a subgradient of the penalties into g, and returns ε = 0. */
  private double withPenalties(double[] gradient, double[] x, double[] g) {
    System.arraycopy(gradient, 0, g, 0, g.length);
    for (int j = 0; j < penalty.features(); j++) {
      g[j] += penalty.l2At(j) * x[j] + penalty.l1At(j) * Math.signum(x[j]);
    }
    gradients++;
    return 0;
  }

  @Override
  public SmoothSplit split() {
    return spec.loss().isKinked()
        ? SmoothSplit.none(this)
        : new SmoothSplit(this::smoothGradient, new L1WithinBounds(penalty, dimension()));
  }

  private double[] smoothGradient(double[] x) {
    double[] gradient = loss.gradient(x);
    for (int j = 0; j < penalty.features(); j++) {
      gradient[j] += penalty.l2At(j) * x[j];
    }
    gradients++;
    return gradient;
  }

  @Override
  public void project(double[] x) {
    penalty.project(x);
  }

  @Override
  public ProxStep prox(Metric w, double[] linear, double[] centre, double budget) {
    return loss.solver().solve(w, linear, centre, budget);
  }

  @Override
  public void addCurvature(double[] x, Curvature sum) {
    loss.addCurvature(x, sum);
    for (int j = 0; j < penalty.features(); j++) {
      sum.addDiagonal(j, penalty.l2At(j));
    }
  }

  @Override
  public double modulus() {
    return spec.intercept() ? 0 : penalty.l2();
  }

  @Override
  public double reach(double[] x) {
    double sum = spec.intercept() ? Double.POSITIVE_INFINITY : 0;
    for (int j = 0; j < penalty.features(); j++) {
      double farthest = Math.max(penalty.upper()[j] - x[j], x[j] - penalty.lower()[j]);
      sum += farthest * farthest;
    }
    return Math.sqrt(sum);
  }

  @Override
  public boolean addTo(ConicProgram program) {
    if (!loss.addTo(program)) {
      return false;
    }
    penalty.addTo(program);
    return true;
  }

  @Override
  public Recession recession(double[] direction) {
    return loss.recession(direction);
  }

  /** The passes over the rows so far. */
  @Override
  public long work() {
    return loss.solver().passes() + gradients;
  }

  @Override
  public Map<String, double[]> outputs() {
    return Map.of();
  }

  /** A coupled loss takes a Hessian in each local solve. */
  @Override
  public boolean isLight() {
    return spec.loss() instanceof Loss && loss.rows().entries() + features <= MOST_LIGHT_ENTRIES;
  }

  @Override
  public void save(StateWriter out) {
    loss.solver().save(out);
    out.putLong(gradients);
  }

  @Override
  public void restore(StateReader in) {
    loss.solver().restore(in);
    gradients = in.getLong();
  }
}
