/**
 * What the two ends of an RDMA connection share: the DaRPC endpoint, and what they tell each other.
 */
@NullMarked
package io.mayfly.transport.rdma.internal.message;

import org.jspecify.annotations.NullMarked;
