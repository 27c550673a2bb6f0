/**
 * What a problem says about its data: the file, its format and the roles of its columns. Internal.
 */
@NullMarked
package io.saddlemesh.data.spec;

import org.jspecify.annotations.NullMarked;
