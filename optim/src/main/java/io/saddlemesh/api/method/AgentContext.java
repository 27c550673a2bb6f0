package io.saddlemesh.api.method;

/**
 * What a method knows at one agent: its objective f, its set X, and the run's parameters. Every
 * vector is returned in a new array. Saddlemesh implements this interface, and may add to it.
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
}
