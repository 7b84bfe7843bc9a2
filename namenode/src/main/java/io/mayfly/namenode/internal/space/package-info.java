/** Datanodes, their free space, and the extents carved from it. */
@NullMarked
package io.mayfly.namenode.internal.space;

import org.jspecify.annotations.NullMarked;
