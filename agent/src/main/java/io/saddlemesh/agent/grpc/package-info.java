/** An agent as a gRPC service. Internal. */
@NullMarked
package io.saddlemesh.agent.grpc;

import org.jspecify.annotations.NullMarked;
