package io.saddlemesh.agent.set;

import java.util.List;

/** The points that lie in every one of some sets; all points if there are none. */
record Intersection(List<Region> parts) implements Region {
  @Override
  public void project(double[] x) {
    for (Region part : parts) {
      part.project(x);
    }
  }
}
