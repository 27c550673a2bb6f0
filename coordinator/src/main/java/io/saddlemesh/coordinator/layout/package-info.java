/** Settles the variables of a run from what each agent offers. */
@NullMarked
package io.saddlemesh.coordinator.layout;

import org.jspecify.annotations.NullMarked;
