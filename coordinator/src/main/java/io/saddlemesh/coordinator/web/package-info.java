/** The page that shows a run, as a file and live, and the endpoints for monitors. */
@NullMarked
package io.saddlemesh.coordinator.web;

import org.jspecify.annotations.NullMarked;
