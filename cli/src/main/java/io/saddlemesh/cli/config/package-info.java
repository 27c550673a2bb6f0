/** Problem, agent and coordinator files: YAML in, checked settings out. Internal. */
@NullMarked
package io.saddlemesh.cli.config;

import org.jspecify.annotations.NullMarked;
