/** The method of a masked run: Newton's method on masked sums. */
@NullMarked
package io.saddlemesh.agent.method.masked;

import org.jspecify.annotations.NullMarked;
