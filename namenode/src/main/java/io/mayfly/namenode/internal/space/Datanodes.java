package io.mayfly.namenode.internal.space;

import io.mayfly.core.internal.Attributes;
import io.mayfly.core.internal.Chunks;
import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.message.DatanodeInfo;
import io.mayfly.core.internal.message.DatanodeReport;
import io.mayfly.core.internal.message.Fence;
import io.mayfly.core.internal.message.Register;
import io.mayfly.error.BusyException;
import io.mayfly.error.DataLostException;
import io.mayfly.error.LeaseExpiredException;
import io.mayfly.error.MayflyException;
import io.mayfly.error.StoreFullException;
import io.mayfly.namenode.internal.Ids;
import io.mayfly.namenode.internal.Memory;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * Every known datanode: its life, its extents, and the fences that it has yet to complete. Only the
 * holder of the writer mutex may call.
 */
public final class Datanodes {
  /** Dead ones that may still return. Those that die for good must not pile up. */
  static final int MAX_DEAD = 1024;

  /** Fences in one heartbeat's reply, which then stays far below a frame. */
  private static final int MAX_REPLY_FENCES = 1024;

  private static final Logger LOG = System.getLogger(Datanodes.class.getName());

  private final Ids ids;
  private final Memory memory;
  private final StorageClasses classes;
  private final NavigableMap<Long, Datanode> byIncarnation = new TreeMap<>();
  private final Map<String, Datanode> latestById = new HashMap<>();
  private final Set<Datanode> deadOldestFirst = new LinkedHashSet<>();

  public Datanodes(Ids ids, Memory memory, StorageClasses classes) {
    this.ids = ids;
    this.memory = memory;
    this.classes = classes;
  }

  /** Returns the new incarnation. */
  public long register(Register offer) throws MayflyException {
    Registrations.check(offer);
    DatanodeInfo info = offer.info();
    classes.requireKnown(info.storageClass());
    Datanode previous = latestById.get(info.id());
    if (previous != null && previous.isAlive()) {
      throw new BusyException(previous + " is alive; stop it before starting another with its id");
    }
    Datanode datanode =
        new Datanode(
            new DatanodeInfo(
                info.id(),
                ids.next(),
                info.host(),
                info.port(),
                info.hostName(),
                info.storageClass()),
            offer.regions());
    memory.peers().requireRoomFor(datanode.footprintBytes);
    memory.peers().add(datanode.footprintBytes);
    if (previous != null) {
      lose(previous);
    }
    byIncarnation.put(datanode.incarnation(), datanode);
    latestById.put(info.id(), datanode);
    markAlive(datanode.incarnation());
    return datanode.incarnation();
  }

  public void markAlive(long incarnation) throws LeaseExpiredException {
    Datanode datanode = known(incarnation);
    datanode.life = Datanode.Life.ALIVE;
    deadOldestFirst.remove(datanode);
    classes.named(datanode.info.storageClass()).add(datanode);
  }

  public void markDead(long incarnation) {
    Datanode datanode = byIncarnation.get(incarnation);
    if (datanode == null || !datanode.isAlive()) {
      return;
    }
    datanode.life = Datanode.Life.DEAD;
    classes.named(datanode.info.storageClass()).remove(datanode);
    deadOldestFirst.add(datanode);
    if (datanode.usedBytes() > 0) {
      LOG.log(
          Level.WARNING,
          "%s is dead; the %s on it are lost unless it returns"
              .formatted(datanode, Text.size(datanode.usedBytes())));
    }
    if (deadOldestFirst.size() > MAX_DEAD) {
      Datanode oldest = deadOldestFirst.iterator().next();
      lose(oldest);
      forget(oldest);
    }
  }

  /** A new extent, smaller than wanted if its class has no larger range. */
  public Extent allocate(int wantedBytes, Attributes attributes) throws StoreFullException {
    memory.metadata().requireRoomFor(Extent.FOOTPRINT_BYTES);
    int bytes = Chunks.ceil(Math.max(1, wantedBytes));
    Datanode datanode = classes.pick(bytes, attributes);
    memory.metadata().add(Extent.FOOTPRINT_BYTES);
    return new Extent(this, ids.next(), datanode, Math.min(bytes, datanode.free.largestBytes()));
  }

  /** Keeps each hold until its datanode has cut off these connections of the session. */
  public void releaseAfterFence(List<Hold> holds, long sessionId, long maxSerial) {
    Fence fence = new Fence(ids.next(), sessionId, maxSerial);
    for (Hold hold : holds) {
      Datanode datanode = hold.extent().datanode;
      if (datanode.life == Datanode.Life.LOST) {
        hold.release();
      } else {
        memory.metadata().add(Hold.FOOTPRINT_BYTES);
        datanode
            .fences
            .computeIfAbsent(
                fence.fenceId(), id -> new Datanode.PendingFence(fence, new ArrayList<>()))
            .holds()
            .add(hold);
      }
    }
  }

  public void completeFences(long incarnation, List<Long> fenceIds) throws LeaseExpiredException {
    complete(known(incarnation), fenceIds);
  }

  /** The oldest of the fences that a datanode has yet to complete. */
  public List<Fence> pendingFences(long incarnation) throws LeaseExpiredException {
    return known(incarnation).fences.values().stream()
        .limit(MAX_REPLY_FENCES)
        .map(Datanode.PendingFence::fence)
        .toList();
  }

  public DatanodeInfo describe(long incarnation) throws DataLostException {
    Datanode datanode = byIncarnation.get(incarnation);
    if (datanode == null || !datanode.isAlive()) {
      throw new DataLostException(
          (datanode == null ? "datanode " + incarnation + " is gone" : datanode + " is dead")
              + ", and what it held is lost");
    }
    return datanode.info;
  }

  public List<DatanodeReport> reportsAfter(long incarnation, int maxCount) {
    List<DatanodeReport> reports = new ArrayList<>();
    Iterator<Datanode> rest = byIncarnation.tailMap(incarnation, false).values().iterator();
    while (rest.hasNext() && reports.size() < maxCount) {
      reports.add(rest.next().report());
    }
    return reports;
  }

  void extentFreed(Datanode datanode) {
    memory.metadata().add(-Extent.FOOTPRINT_BYTES);
    forgetIfUnused(datanode);
  }

  private Datanode known(long incarnation) throws LeaseExpiredException {
    Datanode datanode = byIncarnation.get(incarnation);
    if (datanode == null || datanode.life == Datanode.Life.LOST) {
      throw new LeaseExpiredException(
          "the namenode no longer knows datanode " + incarnation + "; register again");
    }
    return datanode;
  }

  private void complete(Datanode datanode, List<Long> fenceIds) {
    for (long fenceId : fenceIds) {
      Datanode.PendingFence pending = datanode.fences.remove(fenceId);
      if (pending != null) {
        memory.metadata().add(-(long) Hold.FOOTPRINT_BYTES * pending.holds().size());
        pending.holds().forEach(Hold::release);
      }
    }
  }

  /** Its space is never handed out again, so nothing need wait for its fences. */
  private void lose(Datanode datanode) {
    datanode.life = Datanode.Life.LOST;
    latestById.remove(datanode.info.id(), datanode);
    complete(datanode, List.copyOf(datanode.fences.keySet()));
    forgetIfUnused(datanode);
  }

  private void forgetIfUnused(Datanode datanode) {
    if (datanode.life == Datanode.Life.LOST && datanode.usedBytes() == 0) {
      forget(datanode);
    }
  }

  private void forget(Datanode datanode) {
    if (deadOldestFirst.remove(datanode)) {
      byIncarnation.remove(datanode.incarnation());
      memory.peers().add(-datanode.footprintBytes);
    }
  }
}
