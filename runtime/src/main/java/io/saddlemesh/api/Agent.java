package io.saddlemesh.api;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.method.factory.Methods;
import io.saddlemesh.api.function.ConvexFunction;
import io.saddlemesh.api.function.ConvexSet;
import io.saddlemesh.api.function.InnerProblem;
import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Spec;
import io.saddlemesh.optim.set.Box;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.set.Sets;
import io.saddlemesh.optim.term.Terms;
import io.saddlemesh.transport.LinkSecurity;
import java.util.List;

/**
 * One party: a sum of convex functions over an intersection of convex sets.
 *
 * <pre>{@code
 * Agent north = Agent.of("north", 2).plus(cost).within(region);
 * }</pre>
 */
public final class Agent {
  private final String name;
  private final JavaParty party;

  Agent(String name, JavaParty party) {
    this.name = name;
    this.party = party;
  }

  /**
   * Makes an agent with no objective and no set, which starts at zero.
   *
   * @param name its name in the graph
   * @param dimension the number of variables, which all agents share
   * @return the agent
   */
  public static Agent of(String name, int dimension) {
    Arguments.require(
        !name.isBlank() && !name.equals(LinkSecurity.COORDINATOR),
        "an agent cannot be called '" + name + "'");
    Arguments.require(dimension > 0, "the dimension must be positive, not " + dimension);
    return new Agent(name, new JavaParty(List.of(), List.of(), new double[dimension], ""));
  }

  /**
   * Adds a function to the objective.
   *
   * @param function the function
   * @return the changed agent
   */
  public Agent plus(ConvexFunction function) {
    return new Agent(name, party.plus(Terms.custom(requireNonNull(function))));
  }

  /**
   * Adds a maximum to the objective, whose solver the agent stops at each round's budget.
   *
   * @param problem the inner problem
   * @return the changed agent
   */
  public Agent plus(InnerProblem problem) {
    return new Agent(name, party.plus(Terms.inner(requireNonNull(problem))));
  }

  /**
   * Keeps x in a set.
   *
   * @param set the set
   * @return the changed agent
   */
  public Agent within(ConvexSet set) {
    return new Agent(name, party.within(Sets.custom(requireNonNull(set))));
  }

  /**
   * Keeps x in a box. This is faster than a projection, and a solution sits exactly on its bounds.
   *
   * @param lower the least value of each variable, which may be infinite
   * @param upper the greatest
   * @return the changed agent
   */
  public Agent within(double[] lower, double[] upper) {
    Spec<Region> box = Box.between(Coordinates.of(lower.clone()), Coordinates.of(upper.clone()));
    Arguments.check(() -> Sets.of(List.of(box), party.start().length));
    return new Agent(name, party.within(box));
  }

  /**
   * Sets the first estimate.
   *
   * @param x one value for each variable
   * @return the changed agent
   */
  public Agent startingAt(double... x) {
    for (double entry : x) {
      Arguments.require(Double.isFinite(entry), "'start' must be finite, not " + entry);
    }
    double[] start = Arguments.check(() -> Coordinates.of(x).expand(party.start().length));
    return new Agent(name, new JavaParty(party.terms(), party.sets(), start, party.version()));
  }

  /**
   * Takes part in a run whose coordinator is elsewhere, and returns when that run ends.
   * Interrupting the thread makes the agent leave.
   *
   * @param connection how to reach the others
   * @return how the run ended
   */
  public Ending join(Connection connection) {
    return connection.join(name, party, Methods.BUILT_IN);
  }

  /**
   * The same, for a run whose coordinator may name a method of your own.
   *
   * @param connection how to reach the others
   * @param method the method, which the agent can then run beside the built-in ones
   * @return how the run ended
   */
  public Ending join(Connection connection, DecentralizedMethod<?> method) {
    return connection.join(name, party, Arguments.check(() -> Methods.BUILT_IN.plus(method, "")));
  }

  String name() {
    return name;
  }

  JavaParty party() {
    return party;
  }
}
