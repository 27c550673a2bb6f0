/** Reads and writes YAML, and keeps the line of each value for error messages. Internal. */
@NullMarked
package io.saddlemesh.cli.config.yaml;

import org.jspecify.annotations.NullMarked;
