package io.mayfly.transport.internal;

import io.mayfly.error.DeadlineExceededException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.concurrent.TimeUnit;

/** Waiting on a selector, in nanoseconds. */
public final class Selectors {
  private Selectors() {}

  /** Opens a selector that waits for one non-blocking channel. */
  public static Selector open(SocketChannel channel, int interest) throws IOException {
    Selector selector = Selector.open();
    try {
      channel.register(selector, interest);
      return selector;
    } catch (IOException e) {
      selector.close();
      throw e;
    }
  }

  /** Waits until a channel is ready, the time is up, or the thread is woken or interrupted. */
  public static void await(Selector selector, long timeoutNs) throws IOException {
    if (timeoutNs > 0) {
      selector.select(key -> {}, TimeUnit.NANOSECONDS.toMillis(timeoutNs - 1) + 1);
    }
  }

  /** Waits once more for something that must happen by a deadline. */
  public static void awaitUntil(Selector selector, long deadlineNs) throws IOException {
    long leftNs = deadlineNs - System.nanoTime();
    if (leftNs <= 0) {
      throw new DeadlineExceededException("it did not answer within mayfly.timeout");
    }
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException("interrupted while connecting");
    }
    await(selector, leftNs);
  }
}
