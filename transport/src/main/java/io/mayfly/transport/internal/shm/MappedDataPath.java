package io.mayfly.transport.internal.shm;

import io.mayfly.core.internal.Chunks;
import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.NativeMemory;
import io.mayfly.error.ProtocolViolationException;
import io.mayfly.transport.internal.client.Connection;
import io.mayfly.transport.internal.spi.DataPath;
import io.mayfly.transport.internal.spi.Transfer;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Copies straight to and from a DRAM datanode's regions, each mapped at its first use and then
 * kept. Every copy retains the connection, whose end tells the datanode that none is in progress.
 */
final class MappedDataPath implements DataPath {
  /** Small enough that the bytes are still in the core's cache when they are summed. */
  private static final int STEP_BYTES = 128 << 10;

  /** A read fault maps this much around it, and a write fault only its own page. */
  private static final int FAULT_AROUND_BYTES = 64 << 10;

  private static final VarHandle INT =
      MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.nativeOrder());

  private final Connection connection;
  private final List<RegionFile> regions;
  private final AtomicReferenceArray<@Nullable ByteBuffer> mappings;
  private volatile boolean viewed;

  MappedDataPath(Connection connection, List<RegionFile> regions) {
    this.connection = connection;
    this.regions = regions;
    this.mappings = new AtomicReferenceArray<>(regions.size());
  }

  @Override
  public int stepBytes() {
    return STEP_BYTES;
  }

  @Override
  public boolean isMapped() {
    return true;
  }

  @Override
  public Transfer read(long address, ByteBuffer data, byte[] sums) throws IOException {
    connection.retain();
    try {
      ByteBuffer memory = mapping(address, data.remaining());
      memory.get(sumsAt(address), sums);
      data.put(data.position(), memory, offset(address), data.remaining());
      return Transfer.DONE;
    } finally {
      connection.release();
    }
  }

  @Override
  public Transfer write(long address, ByteBuffer data, byte[] sums) throws IOException {
    connection.retain();
    try {
      ByteBuffer memory = mapping(address, data.remaining());
      int offset = offset(address);
      mapAhead(memory, offset, offset + data.remaining());
      memory.put(offset, data, data.position(), data.remaining());
      memory.put(sumsAt(address), sums);
      return Transfer.DONE;
    } finally {
      connection.release();
    }
  }

  @Override
  public ByteBuffer view(long address, int length, byte[] sums) throws IOException {
    connection.retain();
    try {
      viewed = true;
      ByteBuffer memory = mapping(address, length);
      memory.get(sumsAt(address), sums);
      return memory.slice(offset(address), length).asReadOnlyBuffer();
    } finally {
      connection.release();
    }
  }

  /** A user may have kept a view's buffer, so after any view the collector does the unmapping. */
  void unmap() {
    for (int i = 0; i < mappings.length(); i++) {
      ByteBuffer memory = mappings.getAndSet(i, null);
      if (memory != null && !viewed) {
        NativeMemory.free(memory);
      }
    }
  }

  /** Reads before writing, to take this process's first faults sixteen pages at a time. */
  private static void mapAhead(ByteBuffer memory, int from, int to) {
    for (int at = from; at < to; at = (at | (FAULT_AROUND_BYTES - 1)) + 1) {
      readEvenIfUnused(memory, at);
    }
  }

  private static int readEvenIfUnused(ByteBuffer memory, int at) {
    return (int) INT.getVolatile(memory, at);
  }

  private ByteBuffer mapping(long address, int length) throws IOException {
    int index = index(address);
    if (address / Limits.MAX_REGION_BYTES >= regions.size()
        || offset(address) + (long) length > regions.get(index).length()) {
      throw new ProtocolViolationException("a location lies outside the datanode's regions");
    }
    ByteBuffer memory = mappings.get(index);
    return memory != null ? memory : map(index);
  }

  private synchronized ByteBuffer map(int index) throws IOException {
    ByteBuffer memory = mappings.get(index);
    if (memory == null) {
      try {
        memory = SharedFiles.map(regions.get(index).file());
      } catch (java.nio.channels.ClosedByInterruptException e) {
        throw new InterruptedIOException("interrupted while mapping a region");
      } catch (IOException e) {
        throw connection.fail(e);
      }
      mappings.set(index, memory);
    }
    return memory;
  }

  private int sumsAt(long address) {
    return regions.get(index(address)).length() + Chunks.sumBytes(offset(address));
  }

  private static int index(long address) {
    return (int) (address / Limits.MAX_REGION_BYTES);
  }

  private static int offset(long address) {
    return (int) (address % Limits.MAX_REGION_BYTES);
  }
}
