package io.mayfly.transport.internal.spi;

import io.mayfly.core.internal.wire.WireWriter;
import java.nio.ByteBuffer;

/** The request being handled, and its reply. */
public interface Exchange {
  /** The request's payload, from position to limit. It may be on the heap, and is only lent. */
  ByteBuffer payload();

  /** Where to append the reply's body, after the header that is already there. */
  WireWriter reply();

  /** Sends these bytes as the reply's payload, uncopied. They must outlive the server. */
  void attach(ByteBuffer payload);

  /** Takes over the reply, to send it later. */
  DeferredReply defer();

  /**
   * Applies back-pressure: the connection serves nothing more until {@link Peer#resume}, and then
   * this request first. It may also be offered again sooner.
   */
  void postpone();
}
