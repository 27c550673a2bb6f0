/**
 * Saddlemesh from Java: describe each {@link io.saddlemesh.api.Agent}, then solve them together in
 * a {@link io.saddlemesh.api.Network}, or have one join a run elsewhere. Every class is immutable;
 * its methods return changed copies. Arguments that make no sense throw {@link
 * java.lang.IllegalArgumentException}.
 */
@NullMarked
package io.saddlemesh.api;

import org.jspecify.annotations.NullMarked;
