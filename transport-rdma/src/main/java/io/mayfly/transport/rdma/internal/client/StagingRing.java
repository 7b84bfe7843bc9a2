package io.mayfly.transport.rdma.internal.client;

/** Hands out space in a buffer, to be given back in the same order. Not thread-safe. */
final class StagingRing {
  static final int FULL = -1;

  private final int capacity;
  private int oldest;
  private int next;
  private int ranges;

  StagingRing(int capacity) {
    this.capacity = capacity;
  }

  /** The offset of {@code bytes} contiguous bytes, which must be at least one, or {@link #FULL}. */
  int take(int bytes) {
    if (ranges == 0) {
      oldest = 0;
      next = 0;
    }
    boolean wrapped = ranges > 0 && next <= oldest;
    int at = wrapped || next + bytes <= capacity ? next : 0;
    boolean beforeOldest = wrapped || at != next;
    if (at + bytes > (beforeOldest ? oldest : capacity)) {
      return FULL;
    }
    ranges++;
    next = at + bytes;
    return at;
  }

  /** Gives back the oldest range, which {@code take} put at {@code at}. */
  void giveBack(int at, int bytes) {
    ranges--;
    oldest = at + bytes;
  }
}
