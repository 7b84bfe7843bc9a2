/** The binding that runs YCSB on Mayfly. */
@NullMarked
package io.mayfly.ycsb;

import org.jspecify.annotations.NullMarked;
