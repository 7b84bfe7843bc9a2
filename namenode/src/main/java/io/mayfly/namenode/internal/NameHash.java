package io.mayfly.namenode.internal;

import java.util.concurrent.ThreadLocalRandom;

/**
 * Hashes names with a secret of this process, so that no choice of names makes a table slow. No
 * result or order depends on it, so applying records stays deterministic.
 */
public final class NameHash {
  private static final long SEED = ThreadLocalRandom.current().nextLong();
  private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

  private NameHash() {}

  /** Never 0. */
  public static int of(byte[] bytes, int start, int end) {
    long state = SEED;
    for (int i = start; i < end; i++) {
      state = Long.rotateLeft((state ^ bytes[i]) * MULTIPLIER, 29);
    }
    return (int) ((state * MULTIPLIER) >>> Integer.SIZE) | Integer.MIN_VALUE;
  }
}
