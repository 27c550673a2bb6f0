/** The default method, which runs the solvers that need no tuning. */
@NullMarked
package io.saddlemesh.agent.method.prox;

import org.jspecify.annotations.NullMarked;
