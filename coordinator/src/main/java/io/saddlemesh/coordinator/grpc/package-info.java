/** The coordinator as a gRPC service. Internal. */
@NullMarked
package io.saddlemesh.coordinator.grpc;

import org.jspecify.annotations.NullMarked;
