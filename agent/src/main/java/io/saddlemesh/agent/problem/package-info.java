/** An agent's objective and set as the methods see them. Internal. */
@NullMarked
package io.saddlemesh.agent.problem;

import org.jspecify.annotations.NullMarked;
