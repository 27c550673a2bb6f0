/** Declares, reads and checks the sections of problem, agent and coordinator files. Internal. */
@NullMarked
package io.saddlemesh.cli.config.section;

import org.jspecify.annotations.NullMarked;
