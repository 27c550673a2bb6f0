/** Linear models: losses, rows, the local solve and the Newton polish. */
@NullMarked
package io.saddlemesh.agent.model;

import org.jspecify.annotations.NullMarked;
