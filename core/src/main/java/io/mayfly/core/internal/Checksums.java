package io.mayfly.core.internal;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** CRC32C sums of chunks and of values kept in the namenode. */
public final class Checksums {
  private Checksums() {}

  /** The sum of a value kept in the namenode. */
  public static int of(byte[] bytes, int offset, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, offset, length);
    return (int) crc.getValue();
  }

  /** The plain sum of a range of {@code bytes}, whose position and limit are put back. */
  public static int of(ByteBuffer bytes, int index, int length) {
    int position = bytes.position();
    int limit = bytes.limit();
    CRC32C crc = new CRC32C();
    crc.update(bytes.limit(index + length).position(index));
    bytes.limit(limit).position(position);
    return (int) crc.getValue();
  }

  /** The sum of the full or partial chunk that starts {@code extentOffset} into an extent. */
  public static int ofChunk(
      long extentId, int extentOffset, ByteBuffer bytes, int index, int length) {
    return of(bytes, index, length) ^ seed(extentId, extentOffset);
  }

  /**
   * Makes a sum belong to one place in one extent, so that recycled space cannot match. The odd
   * factors keep any 2^32 consecutive ids, and all offsets, apart.
   */
  private static int seed(long extentId, int extentOffset) {
    int id = (int) extentId + (int) (extentId >>> 32) * 0x7FEB352D;
    return id * 0x9E3779B1 + (extentOffset / Limits.CHUNK_BYTES + 1) * 0x85EBCA6B;
  }
}
