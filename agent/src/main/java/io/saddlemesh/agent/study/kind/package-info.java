/** The kinds of analysis. Each is an algorithm on sums, with the queries that it asks. */
@NullMarked
package io.saddlemesh.agent.study.kind;

import org.jspecify.annotations.NullMarked;
