/** The protocol's vocabulary as plain records, free of any transport. Internal. */
@NullMarked
package io.saddlemesh.protocol;

import org.jspecify.annotations.NullMarked;
