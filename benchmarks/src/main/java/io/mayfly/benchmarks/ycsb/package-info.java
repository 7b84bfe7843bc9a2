/** Runs YCSB on Mayfly and on Redis, in turns. */
@NullMarked
package io.mayfly.benchmarks.ycsb;

import org.jspecify.annotations.NullMarked;
