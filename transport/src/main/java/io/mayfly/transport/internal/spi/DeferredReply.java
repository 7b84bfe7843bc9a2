package io.mayfly.transport.internal.spi;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.error.MayflyException;
import java.nio.ByteBuffer;

/** A reply to send later. Any thread may call one of these methods, once. */
public interface DeferredReply {
  void complete(Message body);

  /**
   * Replies with bulk bytes, which are not copied.
   *
   * @param sent run when the payload is no longer needed, also if the connection has closed
   */
  void complete(Message body, ByteBuffer payload, Runnable sent);

  void fail(MayflyException failure);
}
