package io.saddlemesh.optim.model;

import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.loss.GlmLoss;
import io.saddlemesh.optim.loss.Loss;
import io.saddlemesh.optim.model.penalty.Penalty;
import io.saddlemesh.optim.model.rows.CentredRows;
import io.saddlemesh.optim.model.sums.CrossProducts;
import io.saddlemesh.optim.model.sums.InferenceSums;
import io.saddlemesh.optim.problem.Curvature;
import io.saddlemesh.optim.problem.Recession;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;

/** Σ weight·ℓ(rowᵀw + b + offset, target) over one agent's rows. */
final class SeparableLoss implements LocalLoss {
  private final CentredRows rows;
  private final Loss loss;
  private final Penalty penalty;
  private final DualCoordinateAscent ascent;

  SeparableLoss(CentredRows rows, Loss loss, Penalty penalty) {
    this.rows = rows;
    this.loss = loss;
    this.penalty = penalty;
    ascent = new DualCoordinateAscent(rows, loss, penalty);
  }

  @Override
  public CentredRows rows() {
    return rows;
  }

  @Override
  public double addValue(double[] x, double sum) {
    double[] z = rows.scores(x);
    double total = sum;
    for (int r = 0; r < z.length; r++) {
      total += rows.weight(r) * loss.value(z[r], rows.targets[r]);
    }
    return total;
  }

  @Override
  public double[] gradient(double[] x) {
    return rows.transposeTimes(weighted(rows.scores(x), loss::slope));
  }

  /** For each row, its weight times a function of its prediction and target. */
  private double[] weighted(double[] z, DoubleBinaryOperator function) {
    double[] values = new double[z.length];
    for (int r = 0; r < z.length; r++) {
      values[r] = rows.weight(r) * function.applyAsDouble(z[r], rows.targets[r]);
    }
    return values;
  }

  @Override
  public Solver solver() {
    return ascent;
  }

  @Override
  public void addCurvature(double[] x, Curvature sum) {
    double[] z = rows.scores(x);
    double[] weights = weighted(z, (score, y) -> loss.metricWeight(score, y, sum.kinkWidth()));
    sum.addRows(rows.moments(weights, sum.isFull()));
    if (loss.isKinked()) {
      double distance = 0;
      for (int r = 0; r < z.length; r++) {
        distance += Math.abs(z[r] - rows.targets[r]);
      }
      sum.addKinks(rows.count, distance);
    }
  }

  @Override
  public boolean addTo(ConicProgram program) {
    for (int r = 0; r < rows.count; r++) {
      AffineRow prediction = rows.row(r).minus(-rows.details.withOffset(r, 0));
      loss.addTo(program, prediction, rows.targets[r], rows.weight(r));
    }
    return true;
  }

  @Override
  public LocalNewtonModel newtonModel(Runnable countPass) {
    return new SeparableNewtonModel(rows, loss, countPass);
  }

  @Override
  public Separation separation() {
    return new Separation(rows, loss, penalty, loss.separationCause());
  }

  @Override
  public Recession recession(double[] direction) {
    return separation().recession(direction);
  }

  @Override
  public void addTo(InferenceSums sums, double[] x, double[] centre) {
    double[] z = rows.scores(x);
    double[] slopes = weighted(z, loss::slope);
    double[] information =
        weighted(z, loss instanceof GlmLoss glm ? glm::information : loss::curvature);
    CrossProducts products = new CrossProducts(rows, centre);
    products.addSum(sums.gradient(), 0, slopes);
    products.addBlock(sums.information(), 0, 0, information);
    if (sums.isRobust()) {
      double[] squares = new double[z.length];
      Arrays.setAll(squares, r -> slopes[r] * slopes[r] / rows.details.frequency(r));
      products.addBlock(sums.meat(), 0, 0, squares);
    }
    if (loss instanceof GlmLoss glm) {
      for (int r = 0; r < z.length; r++) {
        sums.add(
            InferenceSums.Figure.DEVIANCE, rows.weight(r) * glm.deviance(z[r], rows.targets[r]));
        sums.add(
            InferenceSums.Figure.CONSTANT,
            rows.details.frequency(r) * glm.constant(rows.targets[r], rows.details.caseWeight(r)));
        if (glm.hasDispersion()) {
          sums.add(InferenceSums.Figure.PEARSON, slopes[r] * slopes[r] / information[r]);
        }
      }
    }
  }
}
