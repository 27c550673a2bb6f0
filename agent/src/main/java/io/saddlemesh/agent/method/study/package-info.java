/** A study as one run. */
@NullMarked
package io.saddlemesh.agent.method.study;

import org.jspecify.annotations.NullMarked;
