/** What agents report about their rounds and about the outcome of a run. */
@NullMarked
package io.saddlemesh.protocol.result;

import org.jspecify.annotations.NullMarked;
