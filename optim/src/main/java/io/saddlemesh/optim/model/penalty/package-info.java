/** The penalty of a linear model, and the minimisers of a quadratic plus that penalty. */
@NullMarked
package io.saddlemesh.optim.model.penalty;

import org.jspecify.annotations.NullMarked;
