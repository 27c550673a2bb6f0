/** What all analyses of a study share: a site's table, consent and limits, and some sums. */
@NullMarked
package io.saddlemesh.agent.study;

import org.jspecify.annotations.NullMarked;
