/** Simulated loss and delay of the messages between neighbours. Internal. */
@NullMarked
package io.saddlemesh.agent.method.links;

import org.jspecify.annotations.NullMarked;
