package io.mayfly.namenode.internal.service;

import io.mayfly.namenode.internal.state.RecordLog;
import io.mayfly.namenode.internal.state.StateMachine;
import io.mayfly.namenode.internal.state.StateRecord;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.Iterator;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Turns the passing of time into records, and sees that garbage is reclaimed. One thread calls
 * {@link #run} or {@link #step}; any may call the rest.
 */
public final class Reaper implements Runnable {
  /** How late a lease may end. Ten wakings a second cost an idle namenode next to nothing. */
  static final long TICK_MS = 100;

  private static final Logger LOG = System.getLogger(Reaper.class.getName());

  private record Waiter(long garbageId, Runnable action) {}

  private final StateMachine machine;
  private final RecordLog log;
  private final Liveness liveness;
  private final TimeSource time;
  private final Queue<Waiter> waiters = new ConcurrentLinkedQueue<>();
  private volatile @Nullable Thread thread;
  private volatile boolean stopped;

  Reaper(StateMachine machine, RecordLog log, Liveness liveness, TimeSource time) {
    this.machine = machine;
    this.log = log;
    this.liveness = liveness;
    this.time = time;
  }

  /** Steps until {@link #stop}. */
  @Override
  public void run() {
    thread = Thread.currentThread();
    while (!stopped) {
      try {
        if (step()) {
          machine.giveWay();
          continue;
        }
      } catch (RuntimeException | OutOfMemoryError e) {
        // Without this thread nothing would ever expire, so it carries on.
        LOG.log(Level.ERROR, "failed to expire or reclaim", e);
      }
      long sleepMs = Math.max(1, Math.min(TICK_MS, machine.nextExpiryMs() - time.wallMs()));
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(sleepMs));
    }
  }

  public void stop() {
    stopped = true;
    LockSupport.unpark(thread);
  }

  /** Does a bounded part of what is due, and returns whether more is. */
  public boolean step() {
    liveness.takeOverdue().forEach(this::apply);
    long nowMs = time.wallMs();
    if (machine.nextExpiryMs() <= nowMs) {
      apply(new StateRecord.ExpireNodes(nowMs));
    }
    if (machine.hasGarbage()) {
      apply(new StateRecord.Reclaim(nowMs));
    }
    for (Iterator<Waiter> all = waiters.iterator(); all.hasNext(); ) {
      Waiter waiter = all.next();
      if (machine.isReclaimed(waiter.garbageId())) {
        all.remove();
        waiter.action().run();
      }
    }
    return machine.hasGarbage() || machine.nextExpiryMs() <= nowMs;
  }

  /** Runs an action once some garbage is gone: at once if it is, else on the reaper's thread. */
  void whenReclaimed(long garbageId, Runnable action) {
    if (machine.isReclaimed(garbageId)) {
      action.run();
    } else {
      waiters.add(new Waiter(garbageId, action));
      LockSupport.unpark(thread);
    }
  }

  private void apply(StateRecord record) {
    log.submit(record).join();
  }
}
