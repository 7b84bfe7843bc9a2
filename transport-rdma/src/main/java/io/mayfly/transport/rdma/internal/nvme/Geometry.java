package io.mayfly.transport.rdma.internal.nvme;

/** The size of a namespace and of its blocks. */
record Geometry(long sizeBytes, int blockBytes) {}
