/** The audit log, which records what leaves a site. */
@NullMarked
package io.saddlemesh.agent.node.audit;

import org.jspecify.annotations.NullMarked;
