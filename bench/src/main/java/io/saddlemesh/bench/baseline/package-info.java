/** The baselines: the least code that does the same exchanges or the same arithmetic. */
@NullMarked
package io.saddlemesh.bench.baseline;

import org.jspecify.annotations.NullMarked;
