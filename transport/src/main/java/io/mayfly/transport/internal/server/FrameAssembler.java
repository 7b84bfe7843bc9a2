package io.mayfly.transport.internal.server;

import io.mayfly.core.internal.wire.Frame;
import io.mayfly.error.MayflyException;
import io.mayfly.transport.internal.Hello;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Cuts a connection's bytes into frames, copying only those that arrive in parts. One thread. */
final class FrameAssembler {
  /** Takes whole frames. */
  interface Sink {
    /** Checks a frame's lengths before anything is buffered for it, and returns its size. */
    int frameSize(int bodyBytes, int payloadBytes) throws MayflyException;

    /** Serves the little-endian frame at {@code index}, or returns false to get it again later. */
    boolean accept(ByteBuffer bytes, int index, int bodyBytes, int payloadBytes)
        throws MayflyException;
  }

  private final Sink sink;
  private ByteBuffer partial = allocate(Hello.MAX_FRAME_BYTES);

  FrameAssembler(Sink sink) {
    this.sink = sink;
  }

  /** Passes on every frame that {@code bytes} completes. Returns false if the sink stalled. */
  boolean feed(ByteBuffer bytes) throws MayflyException {
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    if (partial.position() > 0) {
      if (!completePartial(bytes)) {
        return true;
      }
      if (!sink.accept(
          partial,
          0,
          partial.getInt(Frame.BODY_LENGTH_AT),
          partial.getInt(Frame.PAYLOAD_LENGTH_AT))) {
        return false;
      }
      partial.clear();
    }
    while (bytes.remaining() >= Frame.HEADER_BYTES) {
      // Read once: a client can change a shared ring under us.
      int index = bytes.position();
      int bodyBytes = bytes.getInt(index + Frame.BODY_LENGTH_AT);
      int payloadBytes = bytes.getInt(index + Frame.PAYLOAD_LENGTH_AT);
      int size = sink.frameSize(bodyBytes, payloadBytes);
      if (size > bytes.remaining()) {
        break;
      }
      if (!sink.accept(bytes, index, bodyBytes, payloadBytes)) {
        return false;
      }
      bytes.position(index + size);
    }
    if (bytes.hasRemaining() && completePartial(bytes)) {
      return feed(bytes);
    }
    return true;
  }

  private boolean completePartial(ByteBuffer bytes) throws MayflyException {
    return fillTo(Frame.HEADER_BYTES, bytes)
        && fillTo(
            sink.frameSize(
                partial.getInt(Frame.BODY_LENGTH_AT), partial.getInt(Frame.PAYLOAD_LENGTH_AT)),
            bytes);
  }

  private boolean fillTo(int size, ByteBuffer bytes) {
    int count = Math.min(size - partial.position(), bytes.remaining());
    if (count > partial.remaining()) {
      int doubled = Math.min(size, 2 * partial.capacity());
      partial = allocate(Math.max(doubled, partial.position() + count)).put(partial.flip());
    }
    if (count > 0) {
      partial.put(partial.position(), bytes, bytes.position(), count);
      partial.position(partial.position() + count);
      bytes.position(bytes.position() + count);
    }
    return partial.position() >= size;
  }

  private static ByteBuffer allocate(int capacity) {
    return ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN);
  }
}
