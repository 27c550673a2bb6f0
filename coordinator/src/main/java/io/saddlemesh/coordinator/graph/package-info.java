/** The communication graph and the figures that the methods need from it. Internal. */
@NullMarked
package io.saddlemesh.coordinator.graph;

import org.jspecify.annotations.NullMarked;
