package io.mayfly.cli.bench;

import io.mayfly.core.internal.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;

/** Bytes that do not compress, and that differ for each number. For one thread. */
final class Blocks {
  /** The caller's buffer in every sequential pass, the references' included. */
  static final int BYTES = 1 << 20;

  /** What direct I/O needs. */
  private static final int ALIGNMENT_BYTES = 4 << 10;

  private final ByteBuffer block;

  Blocks(int bytes) {
    byte[] noise = new byte[bytes];
    new SplittableRandom(bytes).nextBytes(noise);
    block = buffer(bytes).put(noise);
  }

  /** An aligned direct buffer. */
  static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocateDirect(bytes + 2 * ALIGNMENT_BYTES)
        .alignedSlice(ALIGNMENT_BYTES)
        .slice(0, bytes);
  }

  /** The block with this number, valid until the next call. */
  ByteBuffer numbered(long number) {
    block.clear();
    for (int i = 0; i < Math.min(Long.BYTES, block.capacity()); i++) {
      block.put(i, (byte) (number >>> (i * Byte.SIZE)));
    }
    return block;
  }

  /** Fails unless what was just read into the buffer is the block with this number. */
  void verify(ByteBuffer read, long number, String path) throws IOException {
    if (!read.flip().equals(numbered(number))) {
      throw new IOException(
          "item %d of %s is not what was written; please report it"
              .formatted(number, Text.quote(path)));
    }
  }
}
