package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.conic.check.ColumnSums;
import io.saddlemesh.optim.conic.check.FarkasCheck;
import io.saddlemesh.optim.conic.check.KktCheck;
import io.saddlemesh.optim.conic.check.RayCheck;
import io.saddlemesh.optim.conic.check.TakenStep;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.SparseLdl;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;

/**
 * Some rows t = Ax − b, and the monotone relation between them and their multipliers z. For a
 * constraint that is s = −t ∈ K, z ∈ K*, sᵀz = 0. For a term h(t) of the objective it is z ∈ ∂h(t).
 *
 * <p>A cone keeps its own slacks and multipliers, and eliminates them from the Newton system in the
 * form Δz = D(AΔx + v), where the weight D is positive definite and v is linear in the target.
 */
public interface Cone {
  List<AffineRow> rows();

  /** Whether it restricts x, rather than adding to the objective. */
  default boolean isConstraint() {
    return true;
  }

  /** Whether it is one linear inequality of this agent alone. */
  default boolean isInequality() {
    return false;
  }

  /** The number of complementary pairs. */
  int degree();

  /** A size that t is known to have, besides its offset; 0 if there is none. */
  default double typicalValue() {
    return 0;
  }

  /** A size that z is known to have; 0 if there is none. */
  default double typicalMultiplier() {
    return 0;
  }

  /** The column in which Δz is an unknown of the Newton system; −1 if it is eliminated here. */
  default int column() {
    return -1;
  }

  /** Starts on the central path at μ, for x = 0 and rows of the given scale. */
  void start(double scale, double mu);

  /** Adds AᵀDA to the matrix and Aᵀz to the gradient, and returns sᵀz. */
  double linearise(DoubleDoubleVector x, SparseLdl matrix, ColumnSums gradient);

  /** Adds AᵀDv and rᵀDv for the side's target. */
  void addRightSide(RightSideSum side);

  /** Works out Δs and Δz, and returns 1/α for the longest step α that they allow. */
  double setDirection(DoubleDoubleVector dx, NewtonTarget target);

  /**
   * Keeps the predictor's {@link Indicators} and its second-order term (Δs + sΔτ)∘(Δz + zΔτ), and
   * returns that term's sum.
   */
  double keepPredictor(double tauChange);

  void advance(double length);

  /** For a linear constraint: |t + s| at the latest linearisation, relative to the row's size. */
  default double infeasibility() {
    return 0;
  }

  /** For a linear constraint: its multiplier as it stands. */
  default double presentMultiplier() {
    return 0;
  }

  /** For a linear constraint: the multiplier that it seems to tend to. */
  default double multiplier(TakenStep step) {
    return 0;
  }

  /** For a linear constraint: its multiplier if that grows without limit, and else 0. */
  default double certificate(TakenStep step) {
    return 0;
  }

  /** Adds the rows, with the multipliers that they tend to. */
  void addTo(KktCheck check);

  /** Adds the rows, with those multipliers that grow without limit. */
  default void addTo(FarkasCheck check, TakenStep step) {}

  /** Adds what the rows do far out along a ray. */
  void addTo(RayCheck check);

  /**
   * Hands over what a checkpoint holds, which leaves out the linearisation. A programme may have a
   * million cones, so their states share one array and are no records of their own.
   */
  void pack(DoubleConsumer out);

  /** Takes that back, after {@link #start}. */
  void unpack(DoubleSupplier in);
}
