/** The terms of an objective, one to a file. Internal. */
@NullMarked
package io.saddlemesh.agent.objective;

import org.jspecify.annotations.NullMarked;
