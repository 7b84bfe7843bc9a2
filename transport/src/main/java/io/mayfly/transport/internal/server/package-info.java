/** The side of a server that is the same on every path. */
@NullMarked
package io.mayfly.transport.internal.server;

import org.jspecify.annotations.NullMarked;
