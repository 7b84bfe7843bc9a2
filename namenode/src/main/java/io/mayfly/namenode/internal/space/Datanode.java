package io.mayfly.namenode.internal.space;

import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.message.DatanodeInfo;
import io.mayfly.core.internal.message.DatanodeReport;
import io.mayfly.core.internal.message.Fence;
import io.mayfly.core.internal.message.Span;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * One incarnation of a datanode. Any thread may ask who it is and whether it is alive; the rest is
 * for the holder of the writer mutex.
 */
final class Datanode {
  enum Life {
    ALIVE,
    /** Silent, but it may return with its data. */
    DEAD,
    /** Gone for good. */
    LOST
  }

  /** An order that the datanode has not completed, and what waits for it. */
  record PendingFence(Fence fence, List<Hold> holds) {}

  /** The object, its texts, and its entries in the registry. */
  private static final int BASE_BYTES = 2048;

  /** A free range. */
  private static final int REGION_BYTES = 128;

  final DatanodeInfo info;
  final long footprintBytes;
  final FreeSpace free = new FreeSpace();
  final NavigableMap<Long, PendingFence> fences = new TreeMap<>();
  volatile Life life = Life.DEAD;
  private final long capacityBytes;

  Datanode(DatanodeInfo info, List<Span> regions) {
    this.info = info;
    regions.forEach(region -> free.give(region.address(), region.length()));
    capacityBytes = free.freeBytes();
    footprintBytes = BASE_BYTES + (long) REGION_BYTES * regions.size();
  }

  long incarnation() {
    return info.incarnation();
  }

  boolean isAlive() {
    return life == Life.ALIVE;
  }

  boolean isOn(String host) {
    return host.equalsIgnoreCase(info.hostName()) || host.equalsIgnoreCase(info.host());
  }

  long capacityBytes() {
    return capacityBytes;
  }

  long usedBytes() {
    return capacityBytes - free.freeBytes();
  }

  DatanodeReport report() {
    return new DatanodeReport(info, isAlive(), capacityBytes, usedBytes());
  }

  @Override
  public String toString() {
    return "datanode " + Text.quote(info.id()) + " at " + Text.escape(info.address().toString());
  }
}
