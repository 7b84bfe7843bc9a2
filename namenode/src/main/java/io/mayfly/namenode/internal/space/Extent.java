package io.mayfly.namenode.internal.space;

import io.mayfly.core.internal.Chunks;
import io.mayfly.core.internal.message.Copy;
import io.mayfly.error.DataLostException;
import java.util.List;
import java.util.Set;

/**
 * A range of a datanode, kept while a piece, a writer or a pin refers to it. Any thread may ask for
 * its id and copies; the rest is for the holder of the writer mutex.
 */
public final class Extent {
  /** The object, and the free range that it may leave beside it. */
  static final int FOOTPRINT_BYTES = 176;

  final Datanode datanode;
  private final Datanodes registry;
  private final long id;
  private final long address;
  private int capacity;
  private int references = 1;

  /** The caller holds its first reference. */
  Extent(Datanodes registry, long id, Datanode datanode, int capacity) {
    this.registry = registry;
    this.id = id;
    this.datanode = datanode;
    this.address = datanode.free.take(capacity);
    this.capacity = capacity;
  }

  public boolean isOnlyOn(Set<Long> incarnations) {
    return incarnations.contains(datanode.incarnation());
  }

  public long id() {
    return id;
  }

  public int capacity() {
    return capacity;
  }

  /** Those on live datanodes. */
  public List<Copy> copies() {
    return datanode.isAlive() ? List.of(new Copy(datanode.incarnation(), address)) : List.of();
  }

  /** Fails if no copy can be read. */
  public void requireLiveCopy() throws DataLostException {
    if (!datanode.isAlive()) {
      throw new DataLostException(
          "the bytes were written to " + datanode + ", which has died since; write them again");
    }
  }

  public void retain() {
    references++;
  }

  public void release() {
    if (--references == 0) {
      trimTo(0);
      registry.extentFreed(datanode);
    }
  }

  /** Frees the whole chunks past the first {@code bytes}, which nobody may still write. */
  public void trimTo(int bytes) {
    int kept = Chunks.ceil(bytes);
    if (kept < capacity) {
      datanode.free.give(address + kept, capacity - kept);
      capacity = kept;
    }
  }
}
