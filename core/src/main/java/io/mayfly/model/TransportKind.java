package io.mayfly.model;

import java.util.Locale;

/** A path from a client to a server, best first. */
public enum TransportKind {
  /** Shared memory, on one host. */
  SHM,
  /** RDMA, with NVMe-oF for flash. */
  RDMA,
  /** TCP. */
  TCP;

  /** The name that {@code mayfly.transport} takes. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
