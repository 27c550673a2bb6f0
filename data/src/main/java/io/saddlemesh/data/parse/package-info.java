/** Detects the format of a delimited or LIBSVM file, and parses it into rows. Internal. */
@NullMarked
package io.saddlemesh.data.parse;

import org.jspecify.annotations.NullMarked;
