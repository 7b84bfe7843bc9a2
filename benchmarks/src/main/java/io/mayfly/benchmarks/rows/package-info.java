/** The rows. To add one, write a {@code Row} and list it in {@code Rows}. */
@NullMarked
package io.mayfly.benchmarks.rows;

import org.jspecify.annotations.NullMarked;
