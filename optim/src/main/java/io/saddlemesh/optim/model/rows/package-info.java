/** The design matrix of an agent's rows, dense or sparse, and its products with vectors. */
@NullMarked
package io.saddlemesh.optim.model.rows;

import org.jspecify.annotations.NullMarked;
