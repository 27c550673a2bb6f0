/** The interior-point method as an algorithm on sums over the agents. */
@NullMarked
package io.saddlemesh.optim.interior;

import org.jspecify.annotations.NullMarked;
