package io.saddlemesh.protocol.plan;

import java.util.Locale;

/** How much of the agents' curvature prox pools, in the order of how much that reveals. */
public enum MetricKind {
  SCALAR,
  DIAGONAL,
  FULL;

  /** The word used in files. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
