package io.saddlemesh.agent.spec;

/** One closed convex set. */
public sealed interface SetSpec {
  /** lower ≤ x ≤ upper, where either may be infinite. */
  record Box(Coordinates lower, Coordinates upper) implements SetSpec {}

  /** ‖x − center‖ ≤ radius. */
  record Ball(Coordinates center, double radius) implements SetSpec {}

  /** ‖x‖₁ ≤ radius. */
  record L1Ball(double radius) implements SetSpec {}

  /** normalᵀx ≤ offset. */
  record Halfspace(Coordinates normal, double offset) implements SetSpec {}

  /** rows·x = offsets. */
  record Affine(double[][] rows, Coordinates offsets) implements SetSpec {}

  /** x ≥ 0 with entries that sum to total. */
  record Simplex(double total) implements SetSpec {}
}
