/** Models with a random intercept, as algorithms on sums over the agents. */
@NullMarked
package io.saddlemesh.optim.mixed;

import org.jspecify.annotations.NullMarked;
