package io.saddlemesh.api.method;

import java.util.Map;

/**
 * A synchronous method, as one agent sees it. In each round every agent sends the {@link #message}
 * of its state to the neighbours that hear it, and then makes one {@link #update}.
 *
 * <p>All that changes from round to round belongs in the state, which checkpoints hold. One object
 * serves many agents at once, so its fields must be final. It changes no array that it was given or
 * has returned, and does not read files, clocks or unseeded random numbers.
 *
 * <p>For the command line, a jar lists the class in {@code
 * META-INF/services/io.saddlemesh.api.method.DecentralizedMethod}, as {@link
 * java.util.ServiceLoader} requires.
 *
 * @param <S> the state: a record of {@code double[]}, {@code double[][]}, {@code double}, {@code
 *     long}, {@code int} and {@code boolean} components
 */
public interface DecentralizedMethod<S extends Record> {
  /**
   * The value of {@code method.name} that chooses this method.
   *
   * @return lower-case letters, digits and hyphens, beginning with a letter
   */
  String name();

  /**
   * The keys that the method takes beside {@code step} and {@code epsilon}.
   *
   * @return the default of each key: a number, a {@code Boolean} or a {@code String}
   */
  default Map<String, Object> parameters() {
    return Map.of();
  }

  /**
   * Whether to refuse an agent that has a set, or a term that is known not to be differentiable.
   *
   * @return false, unless overridden
   */
  default boolean needsSmoothProblem() {
    return false;
  }

  /**
   * Whether an agent may have a set, or a model with bounds.
   *
   * @return true, unless overridden
   */
  default boolean takesSets() {
    return true;
  }

  /**
   * Whether the graph may be directed.
   *
   * @return false, unless overridden
   */
  default boolean takesDirectedGraphs() {
    return false;
  }

  /**
   * Whether the graph may differ from round to round.
   *
   * @return false, unless overridden
   */
  default boolean takesGraphSequences() {
    return false;
  }

  /**
   * Makes the state before the first round.
   *
   * @param agent the agent's problem and the run's parameters
   * @param x the agent's first estimate
   * @return the state
   */
  S start(AgentContext agent, double[] x);

  /**
   * Reads the agent's estimate of the solution, for the trace and the result.
   *
   * @param state a state
   * @return one value for each variable
   */
  double[] x(S state);

  /**
   * Makes the message for all neighbours.
   *
   * @param state a state
   * @return some vectors, whose number and lengths are the same in every round and at every agent
   */
  double[][] message(S state);

  /**
   * Makes the message for one neighbour, in place of {@link #message}.
   *
   * @param state a state
   * @param receiver a neighbour that hears this agent in the round in which the message is sent
   * @return vectors of the same lengths as {@link #message} gives, or none to send nothing
   */
  default double[][] messageTo(S state, Neighbour receiver) {
    return message(state);
  }

  /**
   * Declares the size that a message would have in the method's own encoding. The byte counts of a
   * run take this size, rounded up to whole bytes. The values still cross the link as doubles.
   *
   * @param state a state
   * @param message a message that the method has made from it
   * @return the number of bits, which is 64 for each value unless overridden
   */
  default long bits(S state, double[][] message) {
    long values = 0;
    for (double[] vector : message) {
      values += vector.length;
    }
    return Double.SIZE * values;
  }

  /**
   * Does one round.
   *
   * @param agent the agent's problem and the run's parameters
   * @param state the state whose message was sent
   * @param inbox the neighbours' messages
   * @return the next state
   */
  S update(AgentContext agent, S state, Inbox inbox);
}
