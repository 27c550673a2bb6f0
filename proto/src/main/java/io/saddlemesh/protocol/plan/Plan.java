package io.saddlemesh.protocol.plan;

import io.saddlemesh.protocol.layout.Layout;
import java.util.List;

/**
 * All that an agent's iterates depend on, beside its own problem.
 *
 * @param tolerance the relative gap at which the agents stop by themselves; 0 for never
 * @param degrees the degree of each neighbour, for the Metropolis weights of a method on the public
 *     interface; otherwise empty
 */
public record Plan(
    MethodSpec method,
    double tolerance,
    Layout layout,
    Place place,
    Privacy privacy,
    SimulatedLinks links,
    List<Integer> degrees) {
  /** A plan over reliable links, for a method that needs no degrees. */
  public Plan(MethodSpec method, double tolerance, Layout layout, Place place, Privacy privacy) {
    this(method, tolerance, layout, place, privacy, SimulatedLinks.NONE, List.of());
  }

  /** The plan of a run without masks. */
  public Plan(MethodSpec method, double tolerance, Layout layout, Place place) {
    this(method, tolerance, layout, place, Privacy.PLAIN);
  }

  public Features features() {
    return Features.of(method, tolerance, privacy, links).and(Features.of(layout));
  }

  public boolean isMasked() {
    return privacy == Privacy.MASKED;
  }
}
