/**
 * What the commands that run things share: the output folder, the terminal and child processes.
 * Internal.
 */
@NullMarked
package io.saddlemesh.cli.run;

import org.jspecify.annotations.NullMarked;
