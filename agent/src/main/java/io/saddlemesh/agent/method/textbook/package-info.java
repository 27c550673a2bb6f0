/** Standard methods to compare with, written on the public interface alone. Internal. */
@NullMarked
package io.saddlemesh.agent.method.textbook;

import org.jspecify.annotations.NullMarked;
