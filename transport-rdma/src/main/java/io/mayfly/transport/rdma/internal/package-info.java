/** The RDMA path: calls over DaRPC, DRAM by one-sided verbs, and flash straight from its target. */
@NullMarked
package io.mayfly.transport.rdma.internal;

import org.jspecify.annotations.NullMarked;
