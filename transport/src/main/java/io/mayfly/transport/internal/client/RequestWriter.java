package io.mayfly.transport.internal.client;

import io.mayfly.core.internal.NativeMemory;
import io.mayfly.core.internal.wire.Frame;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.Op;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.DeadlineExceededException;
import io.mayfly.error.LimitExceededException;
import io.mayfly.transport.internal.Spinner;
import io.mayfly.transport.internal.spi.Pipe;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Writes whole frames to a pipe, gathering small ones. It reads replies while the pipe is full,
 * since the server may be waiting for just that. Its caller holds the connection's send lock.
 */
final class RequestWriter {
  private static final int BUFFER_BYTES = 32 << 10;
  private static final long STALL_CHECK_NS = 1_000_000;

  private final Pipe pipe;
  private final PendingCalls pending;
  private final ReplyPoller replies;
  private final long spinNs;
  private final WireWriter frame = new WireWriter();
  private final ByteBuffer gathered = ByteBuffer.allocateDirect(BUFFER_BYTES);
  private final ByteBuffer nothing = ByteBuffer.allocate(0);
  private volatile boolean holding;

  RequestWriter(Pipe pipe, PendingCalls pending, ReplyPoller replies, long spinNs) {
    this.pipe = pipe;
    this.pending = pending;
    this.replies = replies;
    this.spinNs = spinNs;
  }

  /** Encodes the next request. If this fails, nothing has been sent. */
  void encode(Message body, int payloadBytes) throws LimitExceededException {
    Frame.size(Frame.begin(frame).put(body).length() - Frame.HEADER_BYTES, payloadBytes);
  }

  /** Sends the encoded request, or holds it back. If this fails, the pipe is of no more use. */
  void send(Call call, Op op, @Nullable ByteBuffer payload, boolean hold, long deadlineNs)
      throws IOException {
    for (long stalledNs = 0; !pending.add(call); ) {
      flush(deadlineNs);
      stalledNs = stall(stalledNs, deadlineNs);
      LockSupport.parkNanos(spinNs);
    }
    ByteBuffer bulk = payload == null ? nothing : payload;
    Frame.finish(frame, bulk.remaining(), call.id, op.code());
    if (frame.length() > gathered.remaining()) {
      flush(deadlineNs);
    }
    if (frame.length() > gathered.remaining()) {
      write(ByteBuffer.wrap(frame.array(), 0, frame.length()), bulk, deadlineNs);
      return;
    }
    gathered.put(frame.array(), 0, frame.length());
    if (hold && payload == null) {
      holding = true;
    } else {
      flush(bulk, deadlineNs);
    }
  }

  /** Whether requests are being held back. Any thread may ask. */
  boolean isHolding() {
    return holding;
  }

  void flush(long deadlineNs) throws IOException {
    flush(nothing, deadlineNs);
  }

  void free() {
    NativeMemory.free(gathered);
  }

  private void flush(ByteBuffer payload, long deadlineNs) throws IOException {
    write(gathered.flip(), payload, deadlineNs);
    gathered.clear();
    if (holding) {
      holding = false;
    }
  }

  private void write(ByteBuffer head, ByteBuffer payload, long deadlineNs) throws IOException {
    long stalledNs = 0;
    while (head.hasRemaining() || payload.hasRemaining()) {
      stalledNs = pipe.write(head, payload) ? 0 : stall(stalledNs, deadlineNs);
    }
  }

  /** Waits a little. Takes, and returns, the time at which the stall began, or 0 for just now. */
  private long stall(long sinceNs, long deadlineNs) throws IOException {
    long nowNs = System.nanoTime();
    if (sinceNs == 0) {
      return nowNs;
    }
    if (!Spinner.pause(nowNs - sinceNs, spinNs)) {
      if (nowNs - deadlineNs >= 0 || replies.isStopped()) {
        throw new DeadlineExceededException("it takes no more requests");
      }
      // A frame cannot be left half sent, so an interrupt has to wait.
      boolean interrupted = Thread.interrupted();
      try {
        replies.drain();
        pipe.awaitWritable(STALL_CHECK_NS);
      } finally {
        if (interrupted) {
          Thread.currentThread().interrupt();
        }
      }
    }
    return sinceNs;
  }
}
