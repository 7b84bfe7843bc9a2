package io.mayfly.namenode.internal.tree;

import io.mayfly.error.MayflyException;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.StampedLock;

/**
 * The writer mutex, under which records are applied, and the stamp that lets lookups do without it.
 * A change to one entry is atomic by publication. Only a wider one invalidates the stamp.
 */
public final class TreeLock {
  /** Work that must see no change. */
  @FunctionalInterface
  public interface Reading<T> {
    T read() throws MayflyException;
  }

  /** About as long as a move takes, which is far less than it takes to park. */
  private static final int MAX_SPINS = 256;

  /** Long enough for a parked thread to wake and take the mutex. */
  private static final long GIVE_WAY_NS = 100_000;

  private final ReentrantLock writer = new ReentrantLock();
  private final StampedLock wideChange = new StampedLock();

  public void lock() {
    writer.lock();
  }

  public void unlock() {
    writer.unlock();
  }

  public <T> T excludingWriters(Reading<T> reading) throws MayflyException {
    writer.lock();
    try {
      return reading.read();
    } finally {
      writer.unlock();
    }
  }

  /** For a thread that takes the mutex again and again, which would starve those that wait. */
  public void giveWay() {
    if (writer.hasQueuedThreads()) {
      LockSupport.parkNanos(GIVE_WAY_NS);
    }
  }

  /** A stamp to validate after reading. It is never valid if a long change is under way. */
  long stamp() {
    long stamp = wideChange.tryOptimisticRead();
    for (int spins = 0; stamp == 0 && spins < MAX_SPINS; spins++) {
      Thread.onSpinWait();
      stamp = wideChange.tryOptimisticRead();
    }
    return stamp;
  }

  boolean isValid(long stamp) {
    return wideChange.validate(stamp);
  }

  long beginWideChange() {
    return wideChange.writeLock();
  }

  void endWideChange(long stamp) {
    wideChange.unlockWrite(stamp);
  }
}
