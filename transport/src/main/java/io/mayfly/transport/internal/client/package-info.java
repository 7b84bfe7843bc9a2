/** The side of a client that is the same on every path. */
@NullMarked
package io.mayfly.transport.internal.client;

import org.jspecify.annotations.NullMarked;
