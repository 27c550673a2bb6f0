package io.saddlemesh.agent.set;

/** A closed convex set of a fixed dimension that is not empty. */
public interface Region {
  /** Replaces x by the nearest point of the set. The result depends on x alone. */
  void project(double[] x);
}
