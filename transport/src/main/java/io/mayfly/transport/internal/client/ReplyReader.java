package io.mayfly.transport.internal.client;

import io.mayfly.core.internal.NativeMemory;
import io.mayfly.core.internal.wire.Frame;
import io.mayfly.error.LimitExceededException;
import io.mayfly.error.ProtocolViolationException;
import io.mayfly.transport.internal.spi.Pipe;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Reads a pipe's replies into their calls, payloads straight to their targets. One at a time. */
final class ReplyReader {
  /** Holds many small replies, yet little of a payload, which would then be copied twice. */
  private static final int BUFFER_BYTES = 16 << 10;

  private final Pipe pipe;
  private final PendingCalls pending;
  private final ByteBuffer buffer =
      ByteBuffer.allocateDirect(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN).limit(0);
  private @Nullable Call current;
  private int bodyBytes;
  private int bodyRead;
  private int payloadLeft;

  ReplyReader(Pipe pipe, PendingCalls pending) {
    this.pipe = pipe;
    this.pending = pending;
  }

  /** Reads once, without waiting, and returns whether any bytes came. */
  boolean poll() throws IOException {
    Call call = current;
    boolean progressed = (call != null && bodyRead == bodyBytes) ? readPayload(call) : fill();
    if (progressed) {
      parse();
    }
    return progressed;
  }

  void free() {
    NativeMemory.free(buffer);
  }

  private boolean fill() throws IOException {
    if (buffer.hasRemaining()) {
      buffer.compact();
    } else {
      buffer.clear();
    }
    int count = pipe.read(buffer);
    buffer.flip();
    return count > 0;
  }

  private boolean readPayload(Call call) throws IOException {
    synchronized (call) {
      ByteBuffer target = call.payloadTarget;
      if (target == null) {
        return fill();
      }
      int limit = target.limit();
      int count = pipe.read(target.limit(target.position() + payloadLeft));
      target.limit(limit);
      payloadLeft -= count;
      return count > 0;
    }
  }

  /** Uses up the buffer, but for part of a header. */
  private void parse() throws IOException {
    while (current != null || buffer.remaining() >= Frame.HEADER_BYTES) {
      Call call = current != null ? current : begin();
      int count = Math.min(bodyBytes - bodyRead, buffer.remaining());
      buffer.get(call.body.array(), bodyRead, count);
      bodyRead += count;
      if (payloadLeft > 0 && buffer.hasRemaining()) {
        copyPayload(call);
      }
      if (bodyRead < bodyBytes || payloadLeft > 0) {
        return;
      }
      current = null;
      if (call.id == 0) {
        throw call.failure();
      }
      call.complete();
    }
  }

  private Call begin() throws IOException {
    int at = buffer.position();
    bodyBytes = buffer.getInt(at + Frame.BODY_LENGTH_AT);
    payloadLeft = buffer.getInt(at + Frame.PAYLOAD_LENGTH_AT);
    try {
      Frame.size(bodyBytes, payloadLeft);
    } catch (LimitExceededException e) {
      throw new ProtocolViolationException("it does not speak Mayfly's protocol", e);
    }
    int id = buffer.getInt(at + Frame.CALL_ID_AT);
    Call call = id == 0 ? new Call() : pending.take(id);
    call.status = buffer.getInt(at + Frame.CODE_AT);
    call.bodyBytes = bodyBytes;
    call.body.reset(bodyBytes);
    if (payloadLeft > 0) {
      checkRoom(call);
    }
    buffer.position(at + Frame.HEADER_BYTES);
    bodyRead = 0;
    current = call;
    return call;
  }

  private void checkRoom(Call call) throws ProtocolViolationException {
    synchronized (call) {
      if (call.payloadTarget != null && call.payloadTarget.remaining() < payloadLeft) {
        throw new ProtocolViolationException("it sent more bytes than were asked for");
      }
    }
  }

  private void copyPayload(Call call) {
    int count = Math.min(payloadLeft, buffer.remaining());
    synchronized (call) {
      ByteBuffer target = call.payloadTarget;
      if (target != null) {
        target.put(target.position(), buffer, buffer.position(), count);
        target.position(target.position() + count);
      }
    }
    buffer.position(buffer.position() + count);
    payloadLeft -= count;
  }
}
