/** Solves a programme across parties by the interior-point method. */
@NullMarked
package io.saddlemesh.agent.method.program;

import org.jspecify.annotations.NullMarked;
