package io.mayfly.transport.internal.spi;

import io.mayfly.core.internal.wire.WireWriter;

/** One transport's side of a server. */
public interface Listener extends AutoCloseable {
  /** Writes what a client needs in order to connect. Any thread may call. */
  void writeOffer(WireWriter out);

  /** Ends every connection and thread. Afterwards the exposed memory is no longer touched. */
  @Override
  void close();
}
