/** A client's end of the RDMA path. It has no thread of its own, but for an NVMe-oF target's. */
@NullMarked
package io.mayfly.transport.rdma.internal.client;

import org.jspecify.annotations.NullMarked;
