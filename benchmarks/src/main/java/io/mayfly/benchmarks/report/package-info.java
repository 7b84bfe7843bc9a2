/** Measurements, their statistics and targets, and the table that shows them. */
@NullMarked
package io.mayfly.benchmarks.report;

import org.jspecify.annotations.NullMarked;
