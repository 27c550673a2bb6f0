package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.conic.check.TakenStep;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.Precision;
import java.util.List;
import org.apache.commons.numbers.core.DD;

/** The inequality t ≤ 0, as t + s = 0 with s ≥ 0, z ≥ 0 and sz = μ. Its weight is 1/(s/z + δ). */
final class NonnegativeCone extends LinearCone {
  private final SlackVariable slack = new SlackVariable();
  private double firstWeight;

  NonnegativeCone(AffineRow row) {
    super(row);
  }

  @Override
  public boolean isInequality() {
    return true;
  }

  @Override
  public int degree() {
    return 1;
  }

  @Override
  public void start(double scale, double mu) {
    super.start(scale, mu);
    slack.value = Math.max(scale, Math.abs(row.offset()));
    setZ(DD.of(mu / slack.value));
    firstWeight = z / slack.value;
  }

  @Override
  double slack() {
    return slack.value;
  }

  @Override
  void weigh(double size, Precision precision) {
    // A bound adds to the diagonal alone, where no weight is too large. Any other row takes its
    // scale for its size, since a δ that grew with x would blur the ray of an unbounded problem.
    double least = row.columns().length == 1 ? 0 : regularisation(scale, precision);
    weight = z / (slack.value + least * z);
  }

  @Override
  double shift(NewtonTarget target) {
    return slack.shift(target, z);
  }

  @Override
  double setSlackDirection(DoubleDoubleVector dx, NewtonTarget target) {
    return slack.setDirection(target, z, dz);
  }

  @Override
  public double keepPredictor(double tauChange) {
    return slack.keepPredictor(tauChange, z, dz);
  }

  @Override
  public void advance(double length) {
    super.advance(length);
    slack.advance(length);
  }

  @Override
  double excess(double t) {
    return Math.max(0, t);
  }

  @Override
  boolean isActive(TakenStep step) {
    if (step.threshold() == 0) {
      return !slack.outlasts();
    }
    return z > step.threshold() * multiplierScale
        && (step.byGap() || z > firstWeight * slack.value);
  }

  @Override
  public double multiplier(TakenStep step) {
    return isActive(step) ? z : 0;
  }

  @Override
  List<SlackVariable> slacks() {
    return List.of(slack);
  }
}
