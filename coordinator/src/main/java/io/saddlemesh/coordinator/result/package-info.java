/** The result of a run and its file. Internal. */
@NullMarked
package io.saddlemesh.coordinator.result;

import org.jspecify.annotations.NullMarked;
