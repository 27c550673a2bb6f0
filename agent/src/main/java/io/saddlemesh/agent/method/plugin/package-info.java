/** Runs a method that is written on the public interface. Internal. */
@NullMarked
package io.saddlemesh.agent.method.plugin;

import org.jspecify.annotations.NullMarked;
