package io.mayfly.namenode.internal.state;

import io.mayfly.core.internal.message.DatanodeInfo;
import io.mayfly.core.internal.message.DatanodeReport;
import io.mayfly.core.internal.message.Fence;
import io.mayfly.core.internal.message.Register;
import io.mayfly.core.internal.message.Registered;
import io.mayfly.core.internal.message.StoreReport;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.error.MayflyException;
import io.mayfly.namenode.internal.tree.Lookups;
import java.util.List;

/**
 * The namenode's state. Only {@link #apply} changes it, and the same records always give the same
 * state and outcomes: it reads no clock and no hash table's order. Any thread may call.
 */
public final class StateMachine {
  /** Datanodes in one status report, which then stays well inside a frame. */
  private static final int MAX_REPORT_DATANODES = 128;

  private final Parts parts = new Parts();
  private final Garbage garbage = new Garbage(parts);
  private final Lookups lookups = new Lookups(parts.tree, parts.lock);
  private final LeaseListener listener;
  private final Leases leases;
  private final Mutations mutations;

  public StateMachine(LeaseListener listener) {
    this.listener = listener;
    leases = new Leases(parts, garbage, listener);
    mutations = new Mutations(parts, leases, garbage);
  }

  /** Applies one record, under the writer mutex. */
  public Outcome apply(StateRecord record) {
    parts.lock.lock();
    try {
      if (record instanceof StateRecord.Mutate mutate) {
        parts.transaction.setTime(mutate.timeMs());
        return mutations.apply(mutate.call(), mutate.mutation());
      }
      Message reply = applyOwn(record);
      return new Outcome.Success(reply, garbage.collect());
    } catch (MayflyException e) {
      return Outcome.Failure.of(e);
    } catch (RuntimeException | Error e) {
      parts.transaction.rollback();
      throw e;
    } finally {
      parts.lock.unlock();
    }
  }

  public Lookups lookups() {
    return lookups;
  }

  public StoreReport report(long afterIncarnation) throws MayflyException {
    return parts.lock.excludingWriters(
        () -> {
          List<DatanodeReport> page =
              parts.datanodes.reportsAfter(afterIncarnation, MAX_REPORT_DATANODES + 1);
          return new StoreReport(
              parts.classes.reports(),
              parts.editor.nodeCount(),
              parts.memory.inline().usedBytes(),
              parts.memory.inline().limitBytes(),
              leases.sessionCount(),
              page.subList(0, Math.min(page.size(), MAX_REPORT_DATANODES)),
              page.size() > MAX_REPORT_DATANODES);
        });
  }

  public DatanodeInfo describeDatanode(long incarnation) throws MayflyException {
    return parts.lock.excludingWriters(() -> parts.datanodes.describe(incarnation));
  }

  public List<Fence> pendingFences(long incarnation) throws MayflyException {
    return parts.lock.excludingWriters(() -> parts.datanodes.pendingFences(incarnation));
  }

  /** When the next {@link StateRecord.ExpireNodes} is due. */
  public long nextExpiryMs() {
    return parts.lifetimes.nextExpiryMs();
  }

  /** Whether a {@link StateRecord.Reclaim} has work to do. */
  public boolean hasGarbage() {
    return !garbage.isEmpty();
  }

  public boolean isReclaimed(long garbageId) {
    return garbageId == 0 || !garbage.isPending(garbageId);
  }

  /** Lets those that wait for the writer mutex have it, between records of a long series. */
  public void giveWay() {
    parts.lock.giveWay();
  }

  /** A record that is no client's mutation. None fails once it has changed something. */
  private Message applyOwn(StateRecord record) throws MayflyException {
    if (record instanceof StateRecord.StartSession start) {
      return leases.openSession(start.user());
    } else if (record instanceof StateRecord.RegisterDatanode register) {
      return register(register.offer());
    } else if (record instanceof StateRecord.Boot boot) {
      parts.transaction.setTime(boot.timeMs());
      parts.boot(boot);
    } else if (record instanceof StateRecord.ExpireLease expire) {
      parts.transaction.setTime(expire.timeMs());
      leases.expire(expire.leaseId());
    } else if (record instanceof StateRecord.ExpireNodes expire) {
      parts.transaction.setTime(expire.timeMs());
      garbage.removeExpired();
    } else if (record instanceof StateRecord.Reclaim reclaim) {
      parts.transaction.setTime(reclaim.timeMs());
      garbage.reclaim();
    } else if (record instanceof StateRecord.DatanodeDead dead) {
      parts.datanodes.markDead(dead.incarnation());
      listener.ended(LeaseListener.Kind.DATANODE, dead.incarnation());
    } else if (record instanceof StateRecord.DatanodeAlive alive) {
      parts.datanodes.markAlive(alive.incarnation());
      watch(alive.incarnation());
    } else {
      StateRecord.FencesCompleted completed = (StateRecord.FencesCompleted) record;
      parts.datanodes.completeFences(completed.incarnation(), completed.fenceIds());
    }
    return Message.EMPTY;
  }

  private Registered register(Register offer) throws MayflyException {
    long incarnation = parts.datanodes.register(offer);
    watch(incarnation);
    return new Registered(incarnation, parts.config.heartbeatIntervalMs(), parts.config.leaseMs());
  }

  private void watch(long incarnation) {
    listener.started(LeaseListener.Kind.DATANODE, incarnation, parts.config.heartbeatTimeoutMs());
  }
}
