package io.mayfly.client.internal.session;

import io.mayfly.client.internal.async.Work;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.locks.LockSupport;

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
