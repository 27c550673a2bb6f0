/** Your own decentralized method: a state, one message for the neighbours, and one update. */
@NullMarked
package io.saddlemesh.api.method;

import org.jspecify.annotations.NullMarked;
