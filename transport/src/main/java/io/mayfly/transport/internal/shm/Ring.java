package io.mayfly.transport.internal.shm;

import io.mayfly.error.ProtocolViolationException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * One end of a byte queue in shared memory, with one producer and one consumer. Each end keeps its
 * own count in private and checks the other's, so that scribbling cannot take it out of bounds.
 *
 * <p>An end that wants to sleep raises its flag and looks again. The other end looks at the flag
 * after each move, and rings the doorbell if it was the one to lower it.
 */
final class Ring {
  private static final VarHandle LONG =
      MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());

  // Two cache lines apart, since processors fetch lines in pairs.
  private static final int PRODUCED_AT = 0;
  private static final int CONSUMED_AT = 128;
  private static final int CONSUMER_ASLEEP_AT = 256;
  private static final int PRODUCER_ASLEEP_AT = 384;
  private static final int HEADER_BYTES = 4096;

  /** The most that moves before the other end is told, so that both copy at the same time. */
  private static final int STRIDE_BYTES = 512 << 10;

  private final ByteBuffer header;
  private final ByteBuffer data;
  private final int capacity;
  private long moved;
  private long consumedSeen;

  private Ring(ByteBuffer memory) {
    capacity = memory.capacity() - HEADER_BYTES;
    header = memory.slice(0, HEADER_BYTES);
    data = memory.slice(HEADER_BYTES, capacity);
  }

  /** The size of a file with a ring each way. The capacity must be a power of two. */
  static int fileBytes(int capacity) {
    return 2 * (HEADER_BYTES + capacity);
  }

  static boolean isFileSize(int bytes) {
    int capacity = bytes / 2 - HEADER_BYTES;
    return capacity > 0 && Integer.bitCount(capacity) == 1;
  }

  static Ring requests(ByteBuffer file) {
    return new Ring(file.slice(0, file.capacity() / 2));
  }

  static Ring replies(ByteBuffer file) {
    return new Ring(file.slice(file.capacity() / 2, file.capacity() / 2));
  }

  /** Producer: copies in what fits, up to a stride, and returns whether anything did. */
  boolean offer(ByteBuffer source) throws ProtocolViolationException {
    int wanted = Math.min(source.remaining(), STRIDE_BYTES);
    int count = Math.min(wanted, free(wanted));
    if (count == 0) {
      return false;
    }
    int at = (int) moved & (capacity - 1);
    int first = Math.min(count, capacity - at);
    data.put(at, source, source.position(), first);
    if (first < count) {
      data.put(0, source, source.position() + first, count - first);
    }
    source.position(source.position() + count);
    moved += count;
    LONG.setVolatile(header, PRODUCED_AT, moved);
    return true;
  }

  /** Producer: the room left. The consumer's count is fetched only if {@code wanted} needs it. */
  int free(int wanted) throws ProtocolViolationException {
    if (capacity - (moved - consumedSeen) < wanted) {
      consumedSeen = moved - checked(moved - (long) LONG.getVolatile(header, CONSUMED_AT));
    }
    return capacity - (int) (moved - consumedSeen);
  }

  /** Consumer: the bytes waiting. */
  int available() throws ProtocolViolationException {
    return checked((long) LONG.getVolatile(header, PRODUCED_AT) - moved);
  }

  /** Consumer: the next of {@code available} bytes, in place, as far as they are contiguous. */
  ByteBuffer peek(int available) {
    int at = (int) moved & (capacity - 1);
    return data.limit(Math.min(capacity, at + Math.min(available, STRIDE_BYTES))).position(at);
  }

  /** Consumer: gives back the space of bytes that it is done with. */
  void consume(int count) {
    moved += count;
    LONG.setVolatile(header, CONSUMED_AT, moved);
  }

  void setConsumerAsleep(boolean asleep) {
    LONG.setVolatile(header, CONSUMER_ASLEEP_AT, asleep ? 1L : 0L);
  }

  void setProducerAsleep(boolean asleep) {
    LONG.setVolatile(header, PRODUCER_ASLEEP_AT, asleep ? 1L : 0L);
  }

  boolean mustWakeConsumer() {
    return lower(CONSUMER_ASLEEP_AT);
  }

  boolean mustWakeProducer() {
    return lower(PRODUCER_ASLEEP_AT);
  }

  private boolean lower(int flagAt) {
    return (long) LONG.getVolatile(header, flagAt) != 0
        && (long) LONG.getAndSet(header, flagAt, 0L) != 0;
  }

  private int checked(long used) throws ProtocolViolationException {
    if (used < 0 || used > capacity) {
      throw new ProtocolViolationException("a shared-memory ring has been overwritten");
    }
    return (int) used;
  }
}
