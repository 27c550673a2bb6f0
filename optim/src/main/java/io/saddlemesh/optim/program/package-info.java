/** Linear and convex quadratic programmes, of which each party shares some variables and rows. */
@NullMarked
package io.saddlemesh.optim.program;

import org.jspecify.annotations.NullMarked;
