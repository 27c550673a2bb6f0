/**
 * An agent's behaviour: its round loop, its links and its session with the coordinator. Internal.
 */
@NullMarked
package io.saddlemesh.agent.node;

import org.jspecify.annotations.NullMarked;
