/** Readers of data files. Internal. */
@NullMarked
package io.saddlemesh.agent.data;

import org.jspecify.annotations.NullMarked;
