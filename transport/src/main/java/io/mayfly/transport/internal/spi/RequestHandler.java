package io.mayfly.transport.internal.spi;

import io.mayfly.core.internal.wire.Op;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.error.MayflyException;

/** Serves one connection, on that connection's thread, which it shares and so must not block. */
public interface RequestHandler {
  /**
   * Serves one request. Returning sends the reply, unless it was deferred or postponed. Throwing
   * sends the failure instead. Neither argument may be used afterwards.
   */
  void handle(Op op, WireReader request, Exchange exchange) throws MayflyException;

  /**
   * The connection has ended, and the client can no longer touch memory that it reached through it.
   * Replies that were deferred must still be completed.
   */
  void closed();
}
