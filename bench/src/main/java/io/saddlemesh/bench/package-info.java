/** Benchmarks that run the product as users do, each beside its baseline. */
@NullMarked
package io.saddlemesh.bench;

import org.jspecify.annotations.NullMarked;
