/** The methods, as state machines without I/O, threads or clocks. Internal. */
@NullMarked
package io.saddlemesh.agent.method;

import org.jspecify.annotations.NullMarked;
