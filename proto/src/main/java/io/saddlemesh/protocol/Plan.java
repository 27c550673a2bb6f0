package io.saddlemesh.protocol;

/**
 * All that an agent's iterates depend on, beside its own problem.
 *
 * @param tolerance the relative gap at which the agents stop by themselves; 0 for never
 */
public record Plan(
    MethodSpec method, double tolerance, Layout layout, Place place, Privacy privacy) {
  /** The plan of a run without masks. */
  public Plan(MethodSpec method, double tolerance, Layout layout, Place place) {
    this(method, tolerance, layout, place, Privacy.PLAIN);
  }

  public boolean isMasked() {
    return privacy == Privacy.MASKED;
  }
}
