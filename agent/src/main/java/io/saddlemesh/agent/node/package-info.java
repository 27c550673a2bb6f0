/** An agent's state machine: its session with the coordinator and its round loop. */
@NullMarked
package io.saddlemesh.agent.node;

import org.jspecify.annotations.NullMarked;
