package io.saddlemesh.optim.mixed;

import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.CanonicalFamily;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import java.util.Arrays;
import java.util.List;

/**
 * An agent's groups of rows, each with a normal intercept b of variance τ. By Laplace's method
 * (Bates, Mächler, Bolker and Walker, 2015), which is exact for the gaussian family, a group adds
 *
 * <pre>f(β, τ) = min_b [Σ w·ℓ(xᵀβ + b) + b²/2τ] + ½·log D,    D = 1 + τ·H,</pre>
 *
 * to the negative log-likelihood. The minimum is the group's misfit. G, H and T are the sums of
 * w·ℓ′, w·ℓ″ and w·ℓ‴ there, so that b = −τ·G. Derivatives are in θ = (β, τ), and follow b. With e
 * the direction of τ, and d = ∇(xᵀβ + b) = (x − τ·Σ w·ℓ″·x/D, −G/D) for each row,
 *
 * <pre>
 * ∇G = Σ w·ℓ″·d,   ∇H = Σ w·ℓ‴·d,   ∇D = H·e + τ·∇H,   m = (∇H − τ·T·∇G/D)/2D,
 * ∇f = (Σ w·ℓ′·x, −G²/2) + ∇D/2D,
 * ∇²f = Σ w·[ℓ″ + τ·(ℓ⁗ − τ·T·ℓ‴/D)/2D]·ddᵀ + τ·∇G∇Gᵀ + emᵀ + meᵀ − ∇D∇Dᵀ/2D².</pre>
 */
public record GroupedRows(CanonicalFamily family, List<DesignMatrix> groups) {
  /** Newton's method for b converges if no step is longer, because |ℓ‴| ≤ ℓ″. */
  private static final double LONGEST_STEP = 1;

  /** After a Newton step this short, the error in b is that of rounding. */
  private static final double LAST_STEP = 1e-8;

  /** A group whose b is further from 0 belongs to a trial point that is far off. */
  private static final int MOST_STEPS = 500;

  /** The coefficients β are those of the columns less a centre, and then of any intercept. */
  public record Point(double[] centre, double[] beta, double variance) {}

  /**
   * Sums over groups of f, its gradient and its Hessian. Matrices are lower triangles.
   *
   * @param misfitSlope the derivative of the misfit in τ
   * @param between Σ ∇G∇Gᵀ; under the gaussian family, the fall of the Hessian in β as τ grows
   */
  public record Sums(
      double value,
      double misfit,
      double misfitSlope,
      double[] gradient,
      double[] hessian,
      double[] between) {}

  public Sums at(Point point) {
    int size = point.beta().length + 1;
    int entries = Moments.index(size, 0);
    Sums sums = new Sums(0, 0, 0, new double[size], new double[entries], new double[entries]);
    for (DesignMatrix group : groups) {
      sums = add(sums, group, point);
    }
    return sums;
  }

  /** Adds a group to the sums, whose arrays it changes. */
  private Sums add(Sums sums, DesignMatrix group, Point point) {
    int last = point.beta().length;
    double tau = point.variance();
    double[][] d = new double[group.rows()][];
    double[] z = new double[d.length];
    for (int row = 0; row < d.length; row++) {
      d[row] = Arrays.copyOf(Vectors.minus(group.row(row), point.centre()), last + 1);
      Arrays.fill(d[row], group.features(), last, 1);
      z[row] = group.details().withOffset(row, Vectors.dot(point.beta(), d[row]));
    }
    double b = mode(group, z, tau);
    double[] means = Arrays.stream(z).map(fixed -> family.mean(fixed + b)).toArray();
    double[] first = group.details().weighted(Vectors.minus(means, group.targets()));
    double[] second =
        group.details().weighted(Arrays.stream(means).map(family::variance).toArray());
    double[] third = group.details().weighted(Arrays.stream(means).map(family::third).toArray());
    // In a large group, the sum that defines G is mostly rounding.
    double g = tau > 0 ? -b / tau : Arrays.stream(first).sum();
    double h = Arrays.stream(second).sum();
    double determinant = 1 + tau * h;
    double skew = tau * Arrays.stream(third).sum() / determinant;

    double[] shift = Vectors.times(-tau / determinant, combination(second, d));
    double[] ofG = Vectors.times(1 / determinant, combination(second, d));
    shift[last] = -g / determinant;
    ofG[last] = h * shift[last];
    double misfit = -b * g / 2;
    for (int row = 0; row < d.length; row++) {
      double weight = group.details().weight(row);
      double bend = weight * family.fourth(means[row]) - skew * third[row];
      Vectors.addTo(d[row], 1, shift);
      Moments.addOuter(sums.hessian(), second[row] + tau * bend / (2 * determinant), d[row]);
      misfit += weight * family.deviance(z[row] + b, group.targets()[row]) / 2;
    }
    double[] ofH = combination(third, d);
    double[] ofD = Vectors.times(tau, ofH);
    ofD[last] += h;

    double[] ofMisfit = Vectors.plus(combination(first, d), -b, ofG);
    ofMisfit[last] = -g * g / 2;
    Vectors.addTo(sums.gradient(), 1, Vectors.plus(ofMisfit, 0.5 / determinant, ofD));
    Moments.addOuter(sums.between(), 1, ofG);
    Moments.addOuter(sums.hessian(), tau, ofG);
    Moments.addOuter(sums.hessian(), -0.5 / (determinant * determinant), ofD);
    for (int j = 0; j <= last; j++) {
      double m = (ofH[j] - skew * ofG[j]) / (2 * determinant);
      sums.hessian()[Moments.index(last, j)] += j == last ? 2 * m : m;
    }
    return new Sums(
        sums.value() + misfit + Math.log1p(tau * h) / 2,
        sums.misfit() + misfit,
        sums.misfitSlope() + ofMisfit[last],
        sums.gradient(),
        sums.hessian(),
        sums.between());
  }

  private static double[] combination(double[] factors, double[][] rows) {
    double[] sum = new double[rows[0].length];
    for (int row = 0; row < rows.length; row++) {
      Vectors.addTo(sum, factors[row], rows[row]);
    }
    return sum;
  }

  /** The root of b + τ·G, by Newton's method; NaN if it is out of reach. */
  private double mode(DesignMatrix group, double[] z, double tau) {
    double b = 0;
    for (int count = 0; count < MOST_STEPS; count++) {
      double g = 0;
      double h = 0;
      for (int row = 0; row < z.length; row++) {
        double mean = family.mean(z[row] + b);
        g += group.details().weight(row) * (mean - group.targets()[row]);
        h += group.details().weight(row) * family.variance(mean);
      }
      double step = -(b + tau * g) / (1 + tau * h);
      if (family == CanonicalFamily.GAUSSIAN || !(Math.abs(step) > LAST_STEP)) {
        return b + step;
      }
      b += Vectors.clamp(step, -LONGEST_STEP, LONGEST_STEP);
    }
    return Double.NaN;
  }
}
