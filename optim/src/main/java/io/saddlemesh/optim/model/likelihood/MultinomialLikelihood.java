package io.saddlemesh.optim.model.likelihood;

import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.model.rows.CentredRows;
import io.saddlemesh.optim.model.sums.CrossProducts;
import io.saddlemesh.optim.model.sums.InferenceSums;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Σ weight·(log Σ_k e^(z_k) − z_y) over rows, where z_k = rowᵀw_k + b_k, or 0 for a baseline class.
 * With p = softmax(z), block (k, l) of the Hessian is Σ weight·p_k(δ_kl − p_l)·aaᵀ (Böhning, 1992).
 *
 * <p>The variables are one block (w_k, b_k) for each class. The score of class k in row r has the
 * place k·rows + r.
 */
public final class MultinomialLikelihood implements CoupledLikelihood {
  private final CentredRows rows;
  private final int count;
  private final int blocks;
  private final int classes;
  private final int width;

  public MultinomialLikelihood(CentredRows rows) {
    this.rows = rows;
    count = rows.count;
    blocks = rows.details.blocks();
    classes = blocks + (rows.details.baselineClass() ? 1 : 0);
    width = rows.width();
  }

  @Override
  public CentredRows rows() {
    return rows;
  }

  @Override
  public int dimension() {
    return blocks * width;
  }

  private double[] block(double[] x, int k) {
    return Arrays.copyOfRange(x, k * width, (k + 1) * width);
  }

  private double[] ofClass(double[] byScore, int k) {
    return Arrays.copyOfRange(byScore, k * count, (k + 1) * count);
  }

  private int observed(int row) {
    return ((int) rows.targets[row]) * count + row;
  }

  @Override
  public double[] scores(double[] x) {
    double[] z = new double[classes * count];
    for (int k = 0; k < blocks; k++) {
      System.arraycopy(rows.predict(block(x, k)), 0, z, k * count, count);
    }
    return z;
  }

  @Override
  public double[] transposeTimes(double[] slopes) {
    double[] gradient = new double[dimension()];
    for (int k = 0; k < blocks; k++) {
      System.arraycopy(rows.transposeTimes(ofClass(slopes, k)), 0, gradient, k * width, width);
    }
    return gradient;
  }

  @Override
  public double size(int score, double[] x) {
    return score / count < blocks ? rows.size(score % count, block(x, score / count)) : 0;
  }

  /** The place of a row's greatest score. */
  private int top(double[] z, int row) {
    int top = row;
    for (int at = row + count; at < z.length; at += count) {
      top = z[at] > z[top] ? at : top;
    }
    return top;
  }

  @Override
  public double value(double[] x) {
    double[] z = scores(x);
    double sum = 0;
    for (int r = 0; r < count; r++) {
      int top = top(z, r);
      double others = 0;
      for (int at = r; at < z.length; at += count) {
        others += at == top ? 0 : Math.exp(z[at] - z[top]);
      }
      sum += rows.weight(r) * (z[top] - z[observed(r)] + Math.log1p(others));
    }
    return sum;
  }

  private double[] probabilities(double[] x) {
    double[] p = scores(x);
    for (int r = 0; r < count; r++) {
      double greatest = p[top(p, r)];
      double total = 0;
      for (int at = r; at < p.length; at += count) {
        p[at] = Math.exp(p[at] - greatest);
        total += p[at];
      }
      for (int at = r; at < p.length; at += count) {
        p[at] /= total;
      }
    }
    return p;
  }

  /** Returns 1 − p for one score, which near p = 1 is the sum of the others. */
  private double complement(double[] p, int score) {
    if (p[score] < 0.5) {
      return 1 - p[score];
    }
    double others = 0;
    for (int at = score % count; at < p.length; at += count) {
      others += at == score ? 0 : p[at];
    }
    return others;
  }

  private double[] slopes(double[] p) {
    double[] slopes = new double[p.length];
    for (int r = 0; r < count; r++) {
      for (int at = r; at < p.length; at += count) {
        slopes[at] = rows.weight(r) * (at == observed(r) ? -complement(p, at) : p[at]);
      }
    }
    return slopes;
  }

  @Override
  public double[] gradient(double[] x) {
    return transposeTimes(slopes(probabilities(x)));
  }

  private double[] curvatures(double[] p, int k, int l) {
    double[] factors = new double[count];
    for (int r = 0, at = k * count; r < count; r++, at++) {
      factors[r] = rows.weight(r) * p[at] * (k == l ? complement(p, at) : -p[l * count + r]);
    }
    return factors;
  }

  @Override
  public double[] hessian(double[] x, boolean full) {
    double[] p = probabilities(x);
    CrossProducts products = new CrossProducts(rows, new double[rows.features]);
    double[] hessian = new double[full ? Moments.index(dimension(), 0) : dimension()];
    for (int k = 0; k < blocks; k++) {
      for (int l = 0; full && l <= k; l++) {
        products.addBlock(hessian, k, l, curvatures(p, k, l));
      }
      if (!full) {
        products.addDiagonal(hessian, k, curvatures(p, k, k));
      }
    }
    return hessian;
  }

  @Override
  public double spread(double[] step) {
    double[] z = scores(step);
    double spread = 0;
    for (int r = 0; r < count; r++) {
      double greatest = z[top(z, r)];
      for (int at = r; at < z.length; at += count) {
        spread = Math.max(spread, greatest - z[at]);
      }
    }
    return spread;
  }

  @Override
  public Contrasts contrasts() {
    int[] rivals =
        IntStream.range(0, classes * count).filter(at -> at != observed(at % count)).toArray();
    int[] observed = Arrays.stream(rivals).map(at -> observed(at % count)).toArray();
    return new Contrasts(this, classes * count, observed, rivals);
  }

  @Override
  public void addTo(InferenceSums sums, double[] x, double[] centre) {
    double[] p = probabilities(x);
    double[] slopes = slopes(p);
    CrossProducts products = new CrossProducts(rows, centre);
    for (int k = 0; k < blocks; k++) {
      double[] own = ofClass(slopes, k);
      products.addSum(sums.gradient(), k, own);
      for (int l = 0; l <= k; l++) {
        products.addBlock(sums.information(), k, l, curvatures(p, k, l));
        if (sums.isRobust()) {
          double[] both = ofClass(slopes, l);
          Arrays.setAll(both, r -> both[r] * own[r] / rows.details.frequency(r));
          products.addBlock(sums.meat(), k, l, both);
        }
      }
    }
  }
}
