package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.linalg.ExactSum;
import java.util.List;

/** What a checkpoint holds of a {@link Cone}. Its linearisation is worked out again. */
public sealed interface ConeState {
  /** The multiplier of one row with its latest direction, and the row's slacks. */
  record Scalar(ExactSum z, ExactSum dz, double trend, List<SlackVariable.State> slacks)
      implements ConeState {}

  /** The same for a second-order cone, with its second-order term. */
  record SecondOrder(
      JordanVector s,
      JordanVector z,
      JordanVector ds,
      JordanVector dz,
      JordanVector correction,
      double[] trends,
      double slackTrend)
      implements ConeState {}
}
