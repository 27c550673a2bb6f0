/** The stop rule of ADMM and of the paper's methods, which tests the agents' own iterates. */
@NullMarked
package io.saddlemesh.agent.termination;

import org.jspecify.annotations.NullMarked;
