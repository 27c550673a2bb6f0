/** One agent's part of a linear model: its loss and its local solves. */
@NullMarked
package io.saddlemesh.optim.model;

import org.jspecify.annotations.NullMarked;
