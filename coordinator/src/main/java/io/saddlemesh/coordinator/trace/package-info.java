/** The trace, streamed to disk. Internal. */
@NullMarked
package io.saddlemesh.coordinator.trace;

import org.jspecify.annotations.NullMarked;
