package io.saddlemesh.optim.model.likelihood;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.rows.CentredRows;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.model.sums.InferenceSums;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The negative log partial likelihood of one stratum (Cox, 1972), which {@link EfronSums} states.
 * Only differences between its rows count, so they are measured from one of them.
 */
public final class CoxLikelihood implements CoupledLikelihood {
  private final RiskSets sets;
  private final CentredRows rows;

  public CoxLikelihood(DesignMatrix examples) {
    sets = RiskSets.of(examples);
    rows = sets.rows();
  }

  @Override
  public CentredRows rows() {
    return rows;
  }

  @Override
  public int dimension() {
    return rows.features;
  }

  @Override
  public double[] scores(double[] x) {
    double[] z = new double[rows.count];
    Arrays.setAll(z, r -> rows.dot(r, x));
    return z;
  }

  @Override
  public double[] transposeTimes(double[] slopes) {
    return Arrays.copyOf(rows.combine(slopes), rows.features);
  }

  @Override
  public double size(int score, double[] x) {
    double[] row = new double[rows.features];
    rows.addTo(row, 1, score);
    return Vectors.absDot(row, x);
  }

  private EfronSums at(double[] x) {
    double[] z = scores(x);
    Arrays.setAll(z, r -> rows.details.withOffset(r, z[r]));
    return new EfronSums(sets, z);
  }

  @Override
  public double value(double[] x) {
    return at(x).value();
  }

  @Override
  public double[] gradient(double[] x) {
    return transposeTimes(at(x).slopes());
  }

  @Override
  public double[] hessian(double[] x, boolean full) {
    return at(x).hessian(full);
  }

  /** The earliest risk set holds every row. */
  @Override
  public double spread(double[] step) {
    double[] z = scores(step);
    return Arrays.stream(z).max().orElse(0) - Arrays.stream(z).min().orElse(0);
  }

  /**
   * Each set's first event stands against the rows that the set adds, and against the first event
   * of the set before. Its other events stand against it. All other pairs follow from these.
   */
  @Override
  public Contrasts contrasts() {
    IntStream.Builder observed = IntStream.builder();
    IntStream.Builder rivals = IntStream.builder();
    for (int s = 0; s < sets.count(); s++) {
      int first = sets.firstEvent(s);
      if (s > 0) {
        observed.add(first);
        rivals.add(sets.firstEvent(s - 1));
      }
      for (int r = sets.starts()[s]; r < sets.starts()[s + 1]; r++) {
        if (r != first) {
          observed.add(first);
          rivals.add(r);
        }
        if (r != first && sets.isEvent(r)) {
          observed.add(r);
          rivals.add(first);
        }
      }
    }
    return new Contrasts(this, rows.count, observed.build().toArray(), rivals.build().toArray());
  }

  @Override
  public void addTo(InferenceSums sums, double[] x, double[] centre) {
    EfronSums here = at(x);
    Vectors.addTo(sums.gradient(), 1, transposeTimes(here.slopes()));
    Vectors.addTo(sums.information(), 1, here.hessian(true));
    if (sums.isRobust()) {
      here.addMeat(sums.meat());
    }
    sums.add(InferenceSums.Figure.EVENTS, Arrays.stream(sets.ties()).asDoubleStream().sum());
  }
}
