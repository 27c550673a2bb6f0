/** The proximal subproblem of an agent's terms and sets: its pieces and its Lagrangian. */
@NullMarked
package io.saddlemesh.optim.subproblem;

import org.jspecify.annotations.NullMarked;
