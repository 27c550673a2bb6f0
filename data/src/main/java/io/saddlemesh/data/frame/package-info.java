/** A table as typed columns, the values of expressions on it, and the model matrix of a formula. */
@NullMarked
package io.saddlemesh.data.frame;

import org.jspecify.annotations.NullMarked;
