package io.mayfly.namenode.internal;

import io.mayfly.core.internal.Text;
import io.mayfly.error.StoreFullException;

/**
 * Bytes of heap, counted by fixed estimates so that every replay agrees on when they run out. Only
 * the holder of the writer mutex may call.
 */
public final class Budget {
  private final String purpose;
  private final String remedy;
  private long limitBytes;
  private long usedBytes;

  /** Both texts are for the error. The limit is 0 until it is set. */
  public Budget(String purpose, String remedy) {
    this.purpose = purpose;
    this.remedy = remedy;
  }

  public void setLimit(long bytes) {
    limitBytes = bytes;
  }

  public long limitBytes() {
    return limitBytes;
  }

  public long usedBytes() {
    return usedBytes;
  }

  /** What does not grow always fits, even past the limit. */
  public boolean hasRoomFor(long growthBytes) {
    return growthBytes <= 0 || growthBytes <= limitBytes - usedBytes;
  }

  public void requireRoomFor(long growthBytes) throws StoreFullException {
    if (!hasRoomFor(growthBytes)) {
      throw new StoreFullException(fullMessage());
    }
  }

  public String fullMessage() {
    return "the namenode has used its %s of memory for %s; %s"
        .formatted(Text.size(limitBytes), purpose, remedy);
  }

  /** Counts bytes, whether or not they fit. Negative ones are given back. */
  public void add(long bytes) {
    usedBytes += bytes;
  }
}
