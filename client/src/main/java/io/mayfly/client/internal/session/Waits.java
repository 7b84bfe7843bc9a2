package io.mayfly.client.internal.session;

import io.mayfly.client.internal.async.Work;
import io.mayfly.error.DeadlineExceededException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** The waits that several kinds of call share. */
public final class Waits {
  private static final long FIRST_PAUSE_NS = 2_000_000;
  private static final int MAX_DOUBLINGS = 7;

  private Waits() {}

  /** Sleeps before another attempt: 2 ms after the first, doubling to a quarter of a second. */
  public static void backOff(int failures) throws InterruptedIOException {
    LockSupport.parkNanos(FIRST_PAUSE_NS << Math.min(failures, MAX_DOUBLINGS));
    checkInterrupt();
  }

  public static void checkInterrupt() throws InterruptedIOException {
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException("interrupted");
    }
  }

  /** Takes a lock that is held while connecting to {@code server}. */
  static void lock(ReentrantLock connecting, long deadlineNs, String server) throws IOException {
    try {
      if (!connecting.tryLock()
          && !connecting.tryLock(deadlineNs - System.nanoTime(), TimeUnit.NANOSECONDS)) {
        throw new DeadlineExceededException(
            "cannot connect to " + server + " within mayfly.timeout; check that it runs");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while connecting to " + server);
    }
  }

  /** Repeats a wait whose outcome must be known until it is, and keeps any interrupt for later. */
  public static <T> T throughInterrupts(Work<T> wait) throws IOException {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return wait.run();
        } catch (InterruptedIOException e) {
          if (!Thread.interrupted()) {
            throw e;
          }
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
