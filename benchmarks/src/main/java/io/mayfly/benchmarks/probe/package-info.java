/**
 * Client programs for what {@code mayfly bench} does not measure. Each runs in a JVM of its own.
 */
@NullMarked
package io.mayfly.benchmarks.probe;

import org.jspecify.annotations.NullMarked;
