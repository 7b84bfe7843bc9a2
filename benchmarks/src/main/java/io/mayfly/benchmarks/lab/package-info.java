/** Starts and stops the processes that a row is measured with. */
@NullMarked
package io.mayfly.benchmarks.lab;

import org.jspecify.annotations.NullMarked;
