package io.mayfly.transport.internal.spi;

/** What a server does with its connections. Any serving thread may call. */
public interface Service {
  /** Takes a connection whose client has said hello. */
  RequestHandler accept(Peer peer);

  /** The storage that transports may give clients direct access to. It never changes. */
  default Exposure exposure() {
    return Exposure.NONE;
  }
}
