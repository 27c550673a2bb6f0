/** ADMM on the edges of the graph, the default method's last resort. */
@NullMarked
package io.saddlemesh.agent.admm;

import org.jspecify.annotations.NullMarked;
