/** The parsed rows of a data file, with its columns and their levels. Internal. */
@NullMarked
package io.saddlemesh.data.rows;

import org.jspecify.annotations.NullMarked;
