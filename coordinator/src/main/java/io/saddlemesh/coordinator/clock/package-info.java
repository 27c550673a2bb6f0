/** The round clock: registration, grants, recovery and the end of a run. Internal. */
@NullMarked
package io.saddlemesh.coordinator.clock;

import org.jspecify.annotations.NullMarked;
