package io.saddlemesh.optim.conic.solver;

import io.saddlemesh.optim.conic.check.ColumnSums;
import io.saddlemesh.optim.conic.check.FarkasCheck;
import io.saddlemesh.optim.conic.check.KktCheck;
import io.saddlemesh.optim.conic.check.RayCheck;
import io.saddlemesh.optim.linalg.ExactSum;
import io.saddlemesh.optim.linalg.SparseEntries;
import java.util.List;
import java.util.stream.Stream;

/** What the agents of a subtree answer to a {@link Request}, added up. */
public sealed interface Answer {
  /** Joins this answer and another group's answer to the same request. */
  Answer plus(Answer other);

  /** The answer to {@link Request.Scale} of agents whose separators have no columns yet. */
  record Unplaced(List<Separators> separators) implements Answer {
    @Override
    public Answer plus(Answer other) {
      return other instanceof Unplaced more
          ? new Unplaced(Stream.concat(separators.stream(), more.separators.stream()).toList())
          : this;
    }
  }

  /** The normal equations of {@link CurtisReidScaling}, bordered by the objective's scale. */
  record Scaling(SparseEntries matrix, RightSide border, RightSide gradient) implements Answer {
    @Override
    public Answer plus(Answer other) {
      return other instanceof Scaling more
          ? new Scaling(
              matrix.plus(more.matrix), border.plus(more.border), gradient.plus(more.gradient))
          : other;
    }
  }

  /**
   * The Newton system at a point, reduced to the root's unknowns.
   *
   * @param coupling the reduced r_d − AᵀDr_p, whose product with Δx is most of r_dᵀΔx − r_pᵀΔz
   */
  record NewtonSystem(
      SparseEntries matrix,
      ColumnSums.Shared gradient,
      SparseEntries coupling,
      RightSide ofResidual,
      RightSide ofComplementarity,
      Progress progress)
      implements Answer {
    @Override
    public NewtonSystem plus(Answer other) {
      NewtonSystem more = (NewtonSystem) other;
      return new NewtonSystem(
          matrix.plus(more.matrix),
          gradient.plus(more.gradient),
          coupling.plus(more.coupling),
          ofResidual.plus(more.ofResidual),
          ofComplementarity.plus(more.ofComplementarity),
          progress.plus(more.progress));
    }
  }

  /**
   * The answer to the predictor.
   *
   * @param inverseStep 1/α for the longest step α that the cones allow
   * @param secondOrder the sum of Mehrotra's second-order terms
   */
  record Predicted(
      double inverseStep, RightSide ofCentring, RightSide ofCorrection, double secondOrder)
      implements Answer {
    @Override
    public Answer plus(Answer other) {
      Predicted more = (Predicted) other;
      return new Predicted(
          Math.max(inverseStep, more.inverseStep),
          ofCentring.plus(more.ofCentring),
          ofCorrection.plus(more.ofCorrection),
          secondOrder + more.secondOrder);
    }
  }

  /** The answer to the final direction: 1/α for the longest step α that the cones allow. */
  record Corrected(double inverseStep) implements Answer {
    @Override
    public Answer plus(Answer other) {
      return new Corrected(Math.max(inverseStep, ((Corrected) other).inverseStep));
    }
  }

  /** The check of a point as an optimum. */
  record Optimality(KktCheck.Sums kkt) implements Answer {
    @Override
    public Answer plus(Answer other) {
      return new Optimality(kkt.plus(((Optimality) other).kkt));
    }
  }

  /** The checks of a point that diverges: as a certificate of infeasibility, and as a ray. */
  record Certificates(FarkasCheck.Sums farkas, RayCheck.Sums ray) implements Answer {
    @Override
    public Answer plus(Answer other) {
      Certificates more = (Certificates) other;
      return new Certificates(farkas.plus(more.farkas), ray.plus(more.ray));
    }
  }

  /** The answer to a step: one of those two checks, and the Newton system at the new point. */
  record Advanced(Answer check, NewtonSystem system) implements Answer {
    @Override
    public Answer plus(Answer other) {
      Advanced more = (Advanced) other;
      return new Advanced(check.plus(more.check), system.plus(more.system));
    }
  }

  /** A reduced right side, and the eliminated unknowns' part of its product with a second one. */
  record RightSide(SparseEntries reduced, ExactSum product) {
    RightSide plus(RightSide other) {
      return new RightSide(reduced.plus(other.reduced), product.plus(other.product));
    }
  }

  /**
   * How far some agents are from optimal; see {@link Residuals}.
   *
   * @param pairs the number of complementary pairs
   */
  record Progress(double objective, double complementarity, int pairs, double primal, double dual) {
    Progress plus(Progress other) {
      return new Progress(
          objective + other.objective,
          complementarity + other.complementarity,
          pairs + other.pairs,
          Math.max(primal, other.primal),
          Math.max(dual, other.dual));
    }
  }
}
