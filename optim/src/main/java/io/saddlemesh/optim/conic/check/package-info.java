/** The checks behind the interior-point method's verdicts, and all its tolerances. */
@NullMarked
package io.saddlemesh.optim.conic.check;

import org.jspecify.annotations.NullMarked;
