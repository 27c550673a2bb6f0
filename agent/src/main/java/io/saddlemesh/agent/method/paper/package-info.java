/** The two methods of Zhu and Tang (2023), pd and npd. Internal. */
@NullMarked
package io.saddlemesh.agent.method.paper;

import org.jspecify.annotations.NullMarked;
