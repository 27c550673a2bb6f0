/** Chooses the solvers of the default method, and turns their results into a verdict. */
@NullMarked
package io.saddlemesh.agent.solver;

import org.jspecify.annotations.NullMarked;
