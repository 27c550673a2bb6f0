/** Pairwise masks, their keys, and the fixed-point numbers to which they are added. */
@NullMarked
package io.saddlemesh.agent.mask;

import org.jspecify.annotations.NullMarked;
