package io.mayfly.transport.internal.spi;

import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import io.mayfly.model.TransportKind;

/** The client at the other end of a connection. */
public interface Peer {
  TransportKind kind();

  /** Cuts the client off; see {@link ServerLink#disconnect}. Any thread may call. */
  void disconnect();

  /** Offers a postponed request again. Any thread may call. */
  void resume();

  /** Grants direct access to the service's {@link Exposure}. Only while handling a request. */
  void writeDirectTerms(WireWriter out) throws MayflyException;
}
