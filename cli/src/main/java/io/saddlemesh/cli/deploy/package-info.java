/** Splits a problem file into what each party needs, for Docker Compose or Kubernetes. */
@NullMarked
package io.saddlemesh.cli.deploy;

import org.jspecify.annotations.NullMarked;
