/** The {@code bin/benchmarks} command. */
@NullMarked
package io.mayfly.benchmarks;

import org.jspecify.annotations.NullMarked;
