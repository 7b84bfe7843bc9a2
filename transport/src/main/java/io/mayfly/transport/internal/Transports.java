package io.mayfly.transport.internal;

import io.mayfly.error.UnavailableException;
import io.mayfly.model.TransportKind;
import io.mayfly.transport.internal.shm.ShmTransport;
import io.mayfly.transport.internal.spi.Transport;
import java.util.List;
import java.util.ServiceLoader;

/** Finds the implementation of each path that is better than TCP. */
public final class Transports {
  /** Best first. */
  public static final List<TransportKind> UPGRADES = List.of(TransportKind.SHM, TransportKind.RDMA);

  private Transports() {}

  public static Transport find(TransportKind kind) throws UnavailableException {
    if (kind == TransportKind.SHM) {
      return new ShmTransport();
    }
    for (Transport transport :
        ServiceLoader.load(Transport.class, Transport.class.getClassLoader())) {
      if (transport.kind() == kind) {
        return transport;
      }
    }
    throw new UnavailableException("mayfly-transport-" + kind + " is not on the class path");
  }
}
