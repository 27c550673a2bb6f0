/** Splits the bytes of a data file into cells, and reads numbers and missing values. Internal. */
@NullMarked
package io.saddlemesh.data.text;

import org.jspecify.annotations.NullMarked;
