/**
 * One agent's problem in conic form, and the cones that hold its slacks and multipliers. The
 * package {@code solver} has the interior-point method, and {@code check} its verdicts and
 * tolerances.
 */
@NullMarked
package io.saddlemesh.optim.conic;

import org.jspecify.annotations.NullMarked;
