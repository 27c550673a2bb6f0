/** Readers of linear and quadratic programmes in CPLEX LP and MPS files. Internal. */
@NullMarked
package io.saddlemesh.data.program;

import org.jspecify.annotations.NullMarked;
