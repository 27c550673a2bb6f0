/** Makes keys, requests and certificates, and the folders that hold them. */
@NullMarked
package io.saddlemesh.cli.certs;

import org.jspecify.annotations.NullMarked;
