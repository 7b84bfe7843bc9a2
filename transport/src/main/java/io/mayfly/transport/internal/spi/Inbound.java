package io.mayfly.transport.internal.spi;

import java.nio.ByteBuffer;
import java.time.Duration;

/** Where a transport delivers one connection's bytes. Only the connection's thread may call. */
public interface Inbound {
  /** How long a new connection may take to say hello, after which its transport drops it. */
  Duration GREETING_TIMEOUT = Duration.ofSeconds(10);

  /**
   * Serves the requests in {@code bytes}, which may start and end anywhere in a frame, and advances
   * its position. Garbage disconnects the link, and is never thrown.
   *
   * @return false if it stalled. The transport then keeps what remains, stops reading, and calls
   *     again, even with no bytes, after each task and when the link is no longer backed up
   */
  boolean feed(ByteBuffer bytes);

  /** Whether the client has said hello. */
  boolean isGreeted();

  /** The connection has ended. Called exactly once. */
  void closed();
}
