package io.saddlemesh.optim.model;

import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.model.sums.NewtonStatistics;
import io.saddlemesh.optim.model.sums.TrialPoint;

/** One agent's side of a Newton search: it measures its rows at each trial point. */
public interface LocalNewtonModel extends Stateful {
  NewtonStatistics measure(TrialPoint trial);

  /** The latest trial point that the search has accepted. There is one after a rebased trial. */
  double[] base();
}
