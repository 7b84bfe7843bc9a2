package io.mayfly.client.internal.io;

import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.NativeMemory;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Direct buffers within a budget. Nobody waits for one: a stream without runs unbuffered. */
public final class BufferPool implements AutoCloseable {
  /** One transfer through a datanode. */
  static final int BUFFER_BYTES = Limits.MAX_PAYLOAD_BYTES;

  /** What a stream uses, from the heap, when the budget is spent or its bytes are few. */
  static final int SPARE_BYTES = 2 * Limits.CHUNK_BYTES;

  private final long budgetBytes;
  private final Deque<ByteBuffer> idle = new ArrayDeque<>();
  private long unallocated;
  private boolean closed;

  public BufferPool(long budgetBytes) {
    this.budgetBytes = budgetBytes;
    unallocated = budgetBytes / BUFFER_BYTES;
  }

  long budgetBytes() {
    return budgetBytes;
  }

  /** A cleared buffer, the most recently used since it may still be in cache, or null. */
  synchronized @Nullable ByteBuffer take() {
    if (!idle.isEmpty()) {
      return idle.pop().clear();
    }
    if (unallocated == 0 || closed) {
      return null;
    }
    try {
      ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES);
      unallocated--;
      return buffer;
    } catch (OutOfMemoryError hostProgramHasNoMore) {
      unallocated = 0;
      return null;
    }
  }

  /** Takes back a buffer that no transfer can touch any more. Spare ones are just dropped. */
  synchronized void give(ByteBuffer buffer) {
    if (closed) {
      NativeMemory.free(buffer);
    } else if (buffer.isDirect()) {
      idle.push(buffer);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    idle.forEach(NativeMemory::free);
    idle.clear();
  }
}
