package io.saddlemesh.protocol.plan;

import io.saddlemesh.protocol.layout.Layout;
import java.util.List;

/**
 * All that an agent's iterates depend on, beside its own problem.
 *
 * @param tolerance the relative gap at which the agents stop by themselves; 0 for never
 * @param degrees the degree of each neighbour, for the Metropolis weights of a method on the public
 *     interface; otherwise empty
 * @param seed the run's seed, from which {@link #randomSeed} derives
 * @param oracle which ε-subgradients the method is given
 */
public record Plan(
    MethodSpec method,
    double tolerance,
    Layout layout,
    Place place,
    Privacy privacy,
    SimulatedLinks links,
    List<Integer> degrees,
    long seed,
    OracleMode oracle) {
  /** A plan over reliable links, for a method that needs no degrees. */
  public Plan(MethodSpec method, double tolerance, Layout layout, Place place, Privacy privacy) {
    this(
        method,
        tolerance,
        layout,
        place,
        privacy,
        SimulatedLinks.NONE,
        List.of(),
        0,
        OracleMode.NATURAL);
  }

  /** The plan of a run without masks. */
  public Plan(MethodSpec method, double tolerance, Layout layout, Place place) {
    this(method, tolerance, layout, place, Privacy.PLAIN);
  }

  public Features features() {
    return Features.of(method, tolerance, privacy, links)
        .withIf(oracle != OracleMode.NATURAL, Feature.INEXACT_ORACLE)
        .and(Features.of(layout));
  }

  /**
   * The seed of this agent's random numbers for one purpose in one round. It depends on nothing but
   * its arguments, the run's seed and the agent's index, so no checkpoint has to hold a generator.
   *
   * @param purpose a fixed word that keeps apart the numbers of different users, such as "method"
   */
  public long randomSeed(String purpose, long round) {
    long hash = SimulatedLinks.mix(seed);
    for (long part : new long[] {purpose.hashCode(), place.index(), round}) {
      hash = SimulatedLinks.mix(hash + part);
    }
    return hash;
  }

  public boolean isMasked() {
    return privacy == Privacy.MASKED;
  }
}
