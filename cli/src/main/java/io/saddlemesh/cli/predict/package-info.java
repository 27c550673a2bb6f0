/** Applies a fitted model to new rows. */
@NullMarked
package io.saddlemesh.cli.predict;

import org.jspecify.annotations.NullMarked;
