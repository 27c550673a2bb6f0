/**
 * What an algorithm on sums over the agents is written against: queries, and the root's journal.
 */
@NullMarked
package io.saddlemesh.optim.sites;

import org.jspecify.annotations.NullMarked;
