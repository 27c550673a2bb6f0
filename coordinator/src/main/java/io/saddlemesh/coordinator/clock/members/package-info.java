/** Which agents belong to a run, and which of them are absent or stalled. Internal. */
@NullMarked
package io.saddlemesh.coordinator.clock.members;

import org.jspecify.annotations.NullMarked;
