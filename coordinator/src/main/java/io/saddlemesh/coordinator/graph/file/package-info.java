/** Reads a graph from a file in any of the supported formats. Internal. */
@NullMarked
package io.saddlemesh.coordinator.graph.file;

import org.jspecify.annotations.NullMarked;
