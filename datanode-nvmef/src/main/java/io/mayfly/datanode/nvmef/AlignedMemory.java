package io.mayfly.datanode.nvmef;

import io.mayfly.core.internal.Chunks;
import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.NativeMemory;
import io.mayfly.error.DeviceException;
import java.nio.ByteBuffer;

/** Direct memory that starts on a chunk, as direct I/O needs, and is freed at a known time. */
final class AlignedMemory implements AutoCloseable {
  private final ByteBuffer allocation;
  private final ByteBuffer aligned;

  /**
   * Allocates zeros.
   *
   * @param purpose what it is for, for the error
   */
  AlignedMemory(int bytes, String purpose) throws DeviceException {
    try {
      allocation = ByteBuffer.allocateDirect(Chunks.ceil(bytes) + Limits.CHUNK_BYTES);
    } catch (OutOfMemoryError e) {
      throw new DeviceException(
          "there is not enough direct memory for " + purpose + "; raise -XX:MaxDirectMemorySize",
          e);
    }
    aligned = allocation.alignedSlice(Limits.CHUNK_BYTES);
  }

  /** A buffer of its own over part of the memory. Any thread may call. */
  ByteBuffer slice(int offset, int length) {
    return aligned.slice(offset, length);
  }

  /** No slice may be used afterwards. */
  @Override
  public void close() {
    NativeMemory.free(allocation);
  }
}
