/** A primal-dual interior-point method for a sum of conic programs that share some variables. */
@NullMarked
package io.saddlemesh.optim.conic.solver;

import org.jspecify.annotations.NullMarked;
