/** {@code mayfly bench}: workloads on the public API, and the plain references beside them. */
@NullMarked
package io.mayfly.cli.bench;

import org.jspecify.annotations.NullMarked;
