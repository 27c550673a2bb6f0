/** Turns a party's data file into the design matrix of its model. Internal. */
@NullMarked
package io.saddlemesh.data;

import org.jspecify.annotations.NullMarked;
