/** An agent's links to its neighbours and to the coordinator. */
@NullMarked
package io.saddlemesh.agent.node.link;

import org.jspecify.annotations.NullMarked;
