/** A run as its host sees it: its setup, its stored state, its events and its outcome. Internal. */
@NullMarked
package io.saddlemesh.coordinator.clock.run;

import org.jspecify.annotations.NullMarked;
