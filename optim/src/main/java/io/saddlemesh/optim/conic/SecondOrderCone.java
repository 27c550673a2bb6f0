package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.conic.check.BackwardError;
import io.saddlemesh.optim.conic.check.ColumnSums;
import io.saddlemesh.optim.conic.check.FarkasCheck;
import io.saddlemesh.optim.conic.check.Indicators;
import io.saddlemesh.optim.conic.check.KktCheck;
import io.saddlemesh.optim.conic.check.RayCheck;
import io.saddlemesh.optim.conic.check.TakenStep;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.SparseLdl;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;

/**
 * The constraint ‖t₁‖ ≤ −t₀, as t + s = 0 with s and z in the cone and s∘z = μe.
 *
 * <p>Its weight is W⁻², for the Nesterov-Todd scaling W with Wz = W⁻¹s = λ. With s̄ and z̄ scaled
 * to determinant 1, W is η = (det s/det z)^¼ times the rotation that takes e to w = (s̄ + Jz̄)/2γ,
 * where 2γ² = 1 + s̄ᵀz̄. Then W⁻² = (2·Jw·wᵀJ − J)/η².
 */
final class SecondOrderCone implements Cone {

  private final List<AffineRow> rows;
  private JordanVector s;
  private JordanVector z;
  private JordanVector ds;
  private JordanVector dz;
  private JordanVector correction;

  /** The predictor's Δz/z in each entry, and its Δs₀/s₀. */
  private double[] trends;

  private double slackTrend;

  // The linearisation, which a checkpoint does not hold.
  private JordanVector residual;
  private JordanVector w;
  private DD eta = DD.ONE;

  SecondOrderCone(List<AffineRow> rows) {
    this.rows = rows;
    trends = new double[rows.size()];
    s = JordanVector.identity(rows.size(), 0);
    z = s;
    ds = s;
    dz = s;
    correction = s;
    residual = s;
    w = s;
  }

  @Override
  public List<AffineRow> rows() {
    return rows;
  }

  @Override
  public int degree() {
    return 1;
  }

  @Override
  public void start(double scale, double mu) {
    double head = Math.max(scale, Vectors.norm(eachRow(AffineRow::offset)));
    s = JordanVector.identity(rows.size(), head);
    z = JordanVector.identity(rows.size(), mu / head);
  }

  @Override
  public double linearise(DoubleDoubleVector x, SparseLdl matrix, ColumnSums gradient) {
    DD sLength = s.determinant().sqrt();
    DD zLength = z.determinant().sqrt();
    DD twiceGamma = s.dot(z).divide(sLength.multiply(zLength)).add(1).multiply(2).sqrt();
    eta = sLength.divide(zLength).sqrt();
    w =
        s.times(sLength.reciprocal())
            .plus(zLength.reciprocal(), z.reflected())
            .times(twiceGamma.reciprocal());
    DD weight = zLength.divide(sLength);
    residual = JordanVector.identity(rows.size(), 0);
    for (int k = 0; k < rows.size(); k++) {
      AffineRow row = rows.get(k);
      residual.entries().set(k, BackwardError.significant(row.at(x).add(s.get(k)), row.size(x)));
      gradient.add(row, z.get(k));
      matrix.addOuter(k == 0 ? weight.negate() : weight, row.columns(), row.values());
    }
    DoubleDoubleVector normal = DoubleDoubleVector.zeros(x.length());
    addRows(w.reflected(), normal);
    matrix.addOuter(weight.multiply(2), normal);
    return s.dot(z).hi();
  }

  private void addRows(JordanVector factors, DoubleDoubleVector sum) {
    for (int k = 0; k < rows.size(); k++) {
      rows.get(k).addTo(sum, factors.get(k));
    }
  }

  private JordanVector scaled(JordanVector u) {
    return w.rotate(u).times(eta);
  }

  private JordanVector unscaled(JordanVector u) {
    return w.reflected().rotate(u).times(eta.reciprocal());
  }

  private JordanVector weighted(JordanVector u) {
    JordanVector normal = w.reflected();
    return normal
        .times(normal.dot(u).multiply(2))
        .plus(-1, u.reflected())
        .times(eta.square().reciprocal());
  }

  /** v = residual·r − complementarity·s + centring·z⁻¹ − correction·W(λ⁻¹∘k). */
  private JordanVector shift(NewtonTarget target) {
    return residual
        .times(DD.of(target.residual()))
        .plus(-target.complementarity(), s)
        .plus(z.determinant().reciprocal().multiply(target.centring()), z.reflected())
        .plus(-target.correction(), correction);
  }

  @Override
  public void addRightSide(RightSideSum side) {
    JordanVector weighted = weighted(shift(side.target()));
    addRows(weighted, side.sum());
    side.product().add(0, weighted.dot(residual));
  }

  @Override
  public double setDirection(DoubleDoubleVector dx, NewtonTarget target) {
    JordanVector dt = JordanVector.identity(rows.size(), 0);
    for (int k = 0; k < rows.size(); k++) {
      dt.entries().set(k, rows.get(k).slope(dx));
    }
    dz = weighted(dt.plus(1, shift(target)));
    ds = dt.plus(target.residual(), residual).times(DD.ONE.negate());
    return Math.max(s.inverseStep(ds), z.inverseStep(dz));
  }

  @Override
  public double keepPredictor(double tauChange) {
    JordanVector product = unscaled(ds.plus(tauChange, s)).product(scaled(dz.plus(tauChange, z)));
    correction = scaled(scaled(z).solve(product));
    trends = Indicators.trends(z.entries(), dz.entries());
    slackTrend = ds.at(0) / s.at(0);
    return product.at(0);
  }

  @Override
  public void advance(double length) {
    s = s.plus(length, ds);
    z = z.plus(length, dz);
  }

  /** Either z tends to 0, or s does, or both tend to opposite rays on the boundary. */
  @Override
  public void addTo(KktCheck check) {
    double[] t = eachRow(check::value);
    double[] sizes = eachRow(check::size);
    boolean inactive = Indicators.vanishes(trends[0]) && trends[0] < slackTrend;
    double[] y = new double[t.length];
    for (int k = 0; k < y.length && !inactive; k++) {
      y[k] = Indicators.limit(z.at(k), trends[k], z.at(0));
      check.addMultiplier(rows.get(k), y[k], Math.abs(y[k]));
    }
    check.addViolation(Math.max(0, excess(t)), excessSize(t, sizes));
    if (inactive) {
      return;
    }
    double[] products = IntStream.range(0, y.length).mapToDouble(k -> y[k] * sizes[k]).toArray();
    check.addRow(Math.abs(Vectors.dot(y, t)), Vectors.l1Norm(products), 1);
    boolean apex = Indicators.vanishes(slackTrend);
    for (int k = 1; k < y.length; k++) {
      double share = y[k] / y[0];
      double size = sizes[k] + Math.abs(share) * sizes[0];
      check.addAngle(t[k] + share * t[0], size);
      if (apex) {
        check.holdAtZero(rows.get(k));
      }
    }
  }

  @Override
  public void addTo(FarkasCheck check, TakenStep step) {
    for (int k = 0; k < rows.size() && step.unbounded(z.at(0), dz.at(0)) != 0; k++) {
      check.add(rows.get(k), step.unbounded(z.at(k), dz.at(k)));
    }
  }

  @Override
  public void addTo(RayCheck check) {
    double[] rates = eachRow(check::slope);
    check.addDefect(Math.max(0, excess(rates)), excessSize(rates, eachRow(check::size)));
  }

  private double[] eachRow(ToDoubleFunction<AffineRow> value) {
    return rows.stream().mapToDouble(value).toArray();
  }

  private static double tailLength(double[] t) {
    return Vectors.norm(Arrays.copyOfRange(t, 1, t.length));
  }

  /** ‖t₁‖ + t₀, which is positive outside the cone. */
  private static double excess(double[] t) {
    return tailLength(t) + t[0];
  }

  /** The sizes of the rows, each weighted by its effect on the excess. */
  private static double excessSize(double[] t, double[] sizes) {
    double length = tailLength(t);
    double size = sizes[0];
    for (int k = 1; k < t.length && length > 0; k++) {
      size += Math.abs(t[k]) / length * sizes[k];
    }
    return size;
  }

  @Override
  public void pack(DoubleConsumer out) {
    out.accept(slackTrend);
    Arrays.stream(trends).forEach(out);
    for (JordanVector vector : List.of(s, z, ds, dz, correction)) {
      Arrays.stream(vector.entries().hi()).forEach(out);
      Arrays.stream(vector.entries().lo()).forEach(out);
    }
  }

  @Override
  public void unpack(DoubleSupplier in) {
    Supplier<double[]> array = () -> eachRow(row -> in.getAsDouble());
    Supplier<JordanVector> vector =
        () -> new JordanVector(new DoubleDoubleVector(array.get(), array.get()));
    slackTrend = in.getAsDouble();
    trends = array.get();
    s = vector.get();
    z = vector.get();
    ds = vector.get();
    dz = vector.get();
    correction = vector.get();
  }
}
