package io.mayfly.core.internal;

/** Arithmetic on the 4 KiB chunks that extents are checked and allocated in. */
public final class Chunks {
  /** The size of one chunk's entry in a sum table. */
  public static final int SUM_BYTES = Integer.BYTES;

  private static final int MASK = Limits.CHUNK_BYTES - 1;

  private Chunks() {}

  public static int floor(int bytes) {
    return bytes & ~MASK;
  }

  public static long floor(long bytes) {
    return bytes & ~(long) MASK;
  }

  public static int ceil(int bytes) {
    return floor(bytes + MASK);
  }

  public static long ceil(long bytes) {
    return floor(bytes + MASK);
  }

  public static boolean isAligned(long bytes) {
    return (bytes & MASK) == 0;
  }

  /** The size of the sums of the full chunks in {@code bytes}; also a chunk's place in a table. */
  public static int sumBytes(int bytes) {
    return bytes / Limits.CHUNK_BYTES * SUM_BYTES;
  }
}
