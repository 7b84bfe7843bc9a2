/** A running datanode, of any kind. */
@NullMarked
package io.mayfly.datanode;

import org.jspecify.annotations.NullMarked;
