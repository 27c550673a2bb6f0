/** An agent's terms, sets and model, put together as one problem. Internal. */
@NullMarked
package io.saddlemesh.agent.composite;

import org.jspecify.annotations.NullMarked;
