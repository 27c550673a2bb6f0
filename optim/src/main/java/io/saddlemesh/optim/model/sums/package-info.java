/** The sums over an agent's rows that Newton's method and inference need. */
@NullMarked
package io.saddlemesh.optim.model.sums;

import org.jspecify.annotations.NullMarked;
