/** Moving an extent's bytes to and from a datanode, and checking them. */
@NullMarked
package io.mayfly.transport.internal.data;

import org.jspecify.annotations.NullMarked;
