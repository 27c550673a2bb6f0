/** The columns or variables that each party offers, and the layout that all agree on. */
@NullMarked
package io.saddlemesh.protocol.layout;

import org.jspecify.annotations.NullMarked;
