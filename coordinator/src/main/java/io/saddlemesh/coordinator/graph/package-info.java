/** Builds and analyses the communication graph. Internal. */
@NullMarked
package io.saddlemesh.coordinator.graph;

import org.jspecify.annotations.NullMarked;
