/** What an agent needs from the process that runs it, and what it hands back. */
@NullMarked
package io.saddlemesh.agent.node.host;

import org.jspecify.annotations.NullMarked;
