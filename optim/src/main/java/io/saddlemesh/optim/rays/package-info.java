/** Finds and verifies the rays along which a problem has no minimum. */
@NullMarked
package io.saddlemesh.optim.rays;

import org.jspecify.annotations.NullMarked;
