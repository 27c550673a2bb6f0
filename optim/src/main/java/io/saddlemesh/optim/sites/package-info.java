/**
 * The framework for algorithms that use only totals over the agents: the queries that the root
 * asks, and the journal of their answers.
 */
@NullMarked
package io.saddlemesh.optim.sites;

import org.jspecify.annotations.NullMarked;
