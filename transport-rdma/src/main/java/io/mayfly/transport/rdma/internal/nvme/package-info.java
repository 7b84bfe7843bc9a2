/** An NVMe-oF initiator over jNVMf. {@code NvmeTarget} is the way in. */
@NullMarked
package io.mayfly.transport.rdma.internal.nvme;

import org.jspecify.annotations.NullMarked;
