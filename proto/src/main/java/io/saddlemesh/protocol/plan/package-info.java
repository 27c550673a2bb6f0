/** The plan of a run: its method, its rules and the place of an agent in the graph. */
@NullMarked
package io.saddlemesh.protocol.plan;

import org.jspecify.annotations.NullMarked;
