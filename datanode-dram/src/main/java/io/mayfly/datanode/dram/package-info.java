/** The datanode that keeps its regions in shared memory. */
@NullMarked
package io.mayfly.datanode.dram;

import org.jspecify.annotations.NullMarked;
