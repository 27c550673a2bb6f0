/** The commands. Internal. */
@NullMarked
package io.saddlemesh.cli;

import org.jspecify.annotations.NullMarked;
