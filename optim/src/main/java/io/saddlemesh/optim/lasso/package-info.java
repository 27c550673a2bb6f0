/** The path of the lasso and its cross-validation, as algorithms on sums over the agents. */
@NullMarked
package io.saddlemesh.optim.lasso;

import org.jspecify.annotations.NullMarked;
