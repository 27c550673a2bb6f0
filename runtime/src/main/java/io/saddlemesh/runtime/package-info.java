/** Whole runs in one JVM, in memory or over loopback. Internal. */
@NullMarked
package io.saddlemesh.runtime;

import org.jspecify.annotations.NullMarked;
