package io.mayfly.transport.internal.client;

import io.mayfly.transport.internal.Spinner;
import io.mayfly.transport.internal.spi.Pipe;
import java.io.IOException;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Lets callers wait for replies with no thread in between. One waiter at a time reads the pipe, for
 * all of them, and hands that job to another when its own reply has come. Thread-safe.
 */
final class ReplyPoller {
  private final Pipe pipe;
  private final ReplyReader reader;
  private final long spinNs;
  private final AtomicBoolean reading = new AtomicBoolean();
  private final Queue<Call> sleepers = new ConcurrentLinkedQueue<>();
  private volatile boolean stopped;

  ReplyPoller(Pipe pipe, PendingCalls pending, long spinNs) {
    this.pipe = pipe;
    this.reader = new ReplyReader(pipe, pending);
    this.spinNs = spinNs;
  }

  /** Returns when the call is done, the deadline passes, the thread is interrupted, or on stop. */
  void await(Call call, long deadlineNs) throws IOException {
    long startNs = System.nanoTime();
    try {
      while (!call.done) {
        if (tryLead()) {
          lead(call, startNs, deadlineNs);
          return;
        }
        long nowNs = System.nanoTime();
        if (!Spinner.pause(nowNs - startNs, spinNs)) {
          if (mustGiveUp(nowNs, deadlineNs)) {
            return;
          }
          sleep(call, deadlineNs - nowNs);
        }
      }
    } finally {
      handOver();
    }
  }

  /** Takes in what has arrived, and notices a server that has gone, unless a waiter is doing so. */
  void drain() throws IOException {
    if (!tryLead()) {
      return;
    }
    try {
      pipe.awaitReadable(0);
      boolean more = true;
      while (more && !stopped) {
        more = reader.poll();
      }
    } catch (IOException | RuntimeException e) {
      stopped = true;
      throw e;
    } finally {
      reading.set(false);
      handOver();
    }
  }

  /** Makes every waiter return. */
  void stop() {
    stopped = true;
    pipe.wakeUp();
    for (Call call : sleepers) {
      LockSupport.unpark(call.sleeper);
    }
  }

  boolean isStopped() {
    return stopped;
  }

  void free() {
    reader.free();
  }

  private boolean tryLead() {
    return !stopped && !reading.get() && reading.compareAndSet(false, true);
  }

  private void lead(Call call, long startNs, long deadlineNs) throws IOException {
    try {
      long activeNs = startNs;
      boolean progressed = false;
      while (!call.done && !stopped) {
        if (reader.poll()) {
          progressed = true;
          continue;
        }
        long nowNs = System.nanoTime();
        if (progressed) {
          progressed = false;
          activeNs = nowNs;
        }
        if (mustGiveUp(nowNs, deadlineNs)) {
          return;
        }
        if (!Spinner.pause(nowNs - activeNs, spinNs)) {
          pipe.awaitReadable(deadlineNs - nowNs);
        }
      }
    } catch (IOException | RuntimeException e) {
      stopped = true; // the reader is mid-frame, so nobody may carry on with it
      throw e;
    } finally {
      reading.set(false);
    }
  }

  private boolean mustGiveUp(long nowNs, long deadlineNs) {
    return stopped || nowNs - deadlineNs >= 0 || Thread.currentThread().isInterrupted();
  }

  private void sleep(Call call, long timeoutNs) {
    call.sleeper = Thread.currentThread();
    sleepers.add(call);
    if (!call.done && reading.get() && !stopped) {
      LockSupport.parkNanos(this, timeoutNs);
    }
    sleepers.remove(call);
    call.sleeper = null;
  }

  /** Every waiter that leaves does this, since it may be the one that was woken to take over. */
  private void handOver() {
    if (sleepers.isEmpty() || reading.get()) {
      return;
    }
    for (Call call : sleepers) {
      Thread sleeper = call.sleeper;
      if (!call.done && sleeper != null) {
        LockSupport.unpark(sleeper);
        return;
      }
    }
  }
}
