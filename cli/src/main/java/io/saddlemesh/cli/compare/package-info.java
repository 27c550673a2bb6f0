/**
 * Runs several methods or settings on one problem, and tabulates what each accuracy cost. Internal.
 */
@NullMarked
package io.saddlemesh.cli.compare;

import org.jspecify.annotations.NullMarked;
