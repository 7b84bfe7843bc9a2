package io.mayfly.client.internal.session;

import io.mayfly.core.internal.Limits;
import io.mayfly.error.DeadlineExceededException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;

/** The numbered slots in which the namenode remembers each change's outcome. Thread-safe. */
final class Slots {
  private final Semaphore free = new Semaphore(Limits.SESSION_SLOTS);
  private final AtomicIntegerArray taken = new AtomicIntegerArray(Limits.SESSION_SLOTS);
  private final AtomicLong sequence = new AtomicLong();

  /** Takes the lowest free slot, so that the namenode remembers no more than it must. */
  int take(long deadlineNs) throws IOException {
    try {
      if (!free.tryAcquire()
          && !free.tryAcquire(deadlineNs - System.nanoTime(), TimeUnit.NANOSECONDS)) {
        throw new DeadlineExceededException(
            "the limit of "
                + Limits.SESSION_SLOTS
                + " changes has been in flight for all of mayfly.timeout");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting to send a change");
    }
    int slot = 0;
    while (taken.get(slot) != 0 || !taken.compareAndSet(slot, 0, 1)) {
      slot = (slot + 1) % Limits.SESSION_SLOTS;
    }
    return slot;
  }

  long nextSequence() {
    return sequence.incrementAndGet();
  }

  void give(int slot) {
    taken.setRelease(slot, 0);
    free.release();
  }
}
