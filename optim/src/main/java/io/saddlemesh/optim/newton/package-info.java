/** Newton's method and Newton-CG for a model, as algorithms on sums over the agents. */
@NullMarked
package io.saddlemesh.optim.newton;

import org.jspecify.annotations.NullMarked;
