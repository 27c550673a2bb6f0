package io.saddlemesh.optim.model;

import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.model.sums.NewtonStatistics;
import io.saddlemesh.optim.model.sums.TrialPoint;

/** One agent's side of a {@link NewtonSearch}: it measures its rows at each trial point. */
public interface LocalNewtonModel extends Stateful {
  NewtonStatistics measure(TrialPoint trial);
}
