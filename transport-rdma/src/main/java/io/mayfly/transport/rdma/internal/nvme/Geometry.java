package io.mayfly.transport.rdma.internal.nvme;

/** A namespace's id, and the size of it and of its blocks. */
record Geometry(int namespaceId, long sizeBytes, int blockBytes) {}
