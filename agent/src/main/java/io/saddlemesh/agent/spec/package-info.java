/** Typed descriptions of an agent's private problem, before its dimension is agreed. Internal. */
@NullMarked
package io.saddlemesh.agent.spec;

import org.jspecify.annotations.NullMarked;
