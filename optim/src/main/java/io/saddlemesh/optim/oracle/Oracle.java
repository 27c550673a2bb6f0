package io.saddlemesh.optim.oracle;

import io.saddlemesh.api.function.Cut;
import io.saddlemesh.common.Stateful;

/**
 * A source of answers about one function, which are not yet checked. One whose answers depend on
 * earlier calls is also {@link Stateful}.
 */
public interface Oracle extends AutoCloseable {
  /** Answers for a point, within the budget if it can. */
  Cut ask(double[] x, double budget);

  /** Answers as exactly as it can, without changing any later answer. */
  default Cut peek(double[] x) {
    return ask(x, 0);
  }

  @Override
  default void close() {}
}
