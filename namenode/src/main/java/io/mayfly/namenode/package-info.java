/** The metadata server. */
@NullMarked
package io.mayfly.namenode;

import org.jspecify.annotations.NullMarked;
