package io.saddlemesh.api.method;

import java.util.List;
import java.util.random.RandomGenerator;

/**
 * What a method knows at one agent: its objective f, its set X, and the run's parameters. Every
 * vector is returned in a new array. Saddlemesh implements this interface, and may add to it. Its
 * default methods only throw: they let older stand-ins in tests compile.
 *
 * <p>For splitting methods, f = s + r. The smooth part s has the differentiable terms, and a
 * model's smooth loss with its l2 penalty. The rest r has all else, and the set.
 */
public interface AgentContext {
  /**
   * The number of agents.
   *
   * @return N
   */
  int agents();

  /**
   * The round that is being done.
   *
   * @return k, which is 0 in {@link DecentralizedMethod#start} and 1 in the first update
   */
  long round();

  /**
   * The step that {@code method.step} gives this round; at the start, that of the first round.
   *
   * @return α_k
   */
  double step();

  /**
   * Reads a parameter whose default is a number.
   *
   * @param key a key of {@link DecentralizedMethod#parameters}
   * @return its value in this run
   */
  double number(String key);

  /**
   * Reads a parameter whose default is a {@code Boolean}.
   *
   * @param key a key of {@link DecentralizedMethod#parameters}
   * @return its value in this run
   */
  boolean flag(String key);

  /**
   * Reads a parameter whose default is a {@code String}.
   *
   * @param key a key of {@link DecentralizedMethod#parameters}
   * @return its value in this run
   */
  String word(String key);

  /**
   * Evaluates the objective.
   *
   * @param x any point
   * @return f(x), or a tight upper bound on it
   */
  double value(double[] x);

  /**
   * Finds an ε-subgradient of f, with the ε that {@code method.epsilon} gives this round.
   *
   * @param x any point
   * @return a g with f(y) ≥ f(x) + gᵀ(y − x) − ε for every y
   */
  double[] subgradient(double[] x);

  /**
   * Projects on the set.
   *
   * @param z any point
   * @return the nearest point of X
   */
  double[] project(double[] z);

  /**
   * Takes a proximal step on the whole objective, to within this round's ε.
   *
   * @param z any point
   * @param step a positive α
   * @return the minimiser of f(x) + ‖x − z‖²/(2α) over X
   */
  double[] prox(double[] z, double step);

  /**
   * Differentiates the smooth part.
   *
   * @param x any point
   * @return ∇s(x)
   */
  double[] smoothGradient(double[] x);

  /**
   * Takes a proximal step on the rest, to within this round's ε.
   *
   * @param z any point
   * @param step a positive α
   * @return the minimiser of r(x) + ‖x − z‖²/(2α) over X
   */
  double[] nonsmoothProx(double[] z, double step);

  /**
   * The agent's name in the graph.
   *
   * @return the name
   */
  default String name() {
    throw new UnsupportedOperationException();
  }

  /**
   * The agents that this one hears in this round; at the start, in the first round.
   *
   * @return them, in the graph's order
   */
  default List<Neighbour> inNeighbours() {
    throw new UnsupportedOperationException();
  }

  /**
   * The agents that hear this one in this round. On an undirected graph they are the same.
   *
   * @return them, in the graph's order
   */
  default List<Neighbour> outNeighbours() {
    throw new UnsupportedOperationException();
  }

  /**
   * The agent's entry of the π with πᵀL = 0 and Σπ = N, where L is the weighted Laplacian of the
   * incoming edges. The graph must be fixed, and if it is directed have at most 2,000 agents.
   *
   * @return π_i, which is 1 on an undirected graph
   */
  default double balancingWeight() {
    throw new UnsupportedOperationException();
  }

  /**
   * Averages one vector equally over this agent and the messages that it has received.
   *
   * @param inbox this round's messages
   * @param vector its position in a message, from 0
   * @return (Rm)_i, where the rows of R sum to 1
   */
  default double[] pull(Inbox inbox, int vector) {
    throw new UnsupportedOperationException();
  }

  /**
   * Adds up the shares of one vector, when every agent divides its own equally among itself and
   * those that hear it.
   *
   * @param inbox this round's messages
   * @param vector its position in a message, from 0
   * @return (Cm)_i, where the columns of C sum to 1
   */
  default double[] push(Inbox inbox, int vector) {
    throw new UnsupportedOperationException();
  }

  /**
   * The random numbers of this agent in this round. They depend only on the run's {@code seed}, the
   * agent's position in the graph and the round, so a recovered run draws the same.
   *
   * @return a generator for this round only
   */
  default RandomGenerator random() {
    throw new UnsupportedOperationException();
  }

  /**
   * The number of rows of the agent's model.
   *
   * @return n, which is 0 if there is no model or its loss is not a sum over rows, as under cox
   */
  default int rows() {
    throw new UnsupportedOperationException();
  }

  /**
   * Draws a mini-batch from {@link #random}, without replacement.
   *
   * @param size at least 1
   * @return so many row numbers in rising order, or all if the agent has fewer
   */
  default int[] batch(int size) {
    throw new UnsupportedOperationException();
  }

  /**
   * Estimates a subgradient of f from some rows. Their loss is multiplied by n over their number,
   * and penalties and terms count in full, so the estimate from a random batch is unbiased.
   *
   * @param x any point
   * @param batch row numbers from 0 to n − 1, which may repeat; empty only if n is 0
   * @return the estimate
   */
  default double[] subgradient(double[] x, int[] batch) {
    throw new UnsupportedOperationException();
  }
}
