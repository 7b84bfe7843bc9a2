/** A server's end of the RDMA path. */
@NullMarked
package io.mayfly.transport.rdma.internal.server;

import org.jspecify.annotations.NullMarked;
