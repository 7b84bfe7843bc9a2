package io.mayfly.transport.rdma.internal.verbs;

import io.mayfly.core.internal.Text;
import io.mayfly.error.ClosedException;
import io.mayfly.error.DeadlineExceededException;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Where one thread sleeps until the device has news or another thread wakes it. Interrupts do not
 * disturb it. Any thread may call {@link #wake} and {@link #cancel}; the rest is for the one that
 * sleeps.
 */
public final class Sleeper implements AutoCloseable {
  final int bell;
  private boolean closed;
  private volatile boolean cancelled;
  private Duration allowed = Duration.ZERO;
  private long deadlineNs;

  public Sleeper() throws IOException {
    bell = Natives.openBell();
  }

  /** Ends the present sleep, or else the next. */
  public synchronized void wake() {
    if (!closed) {
      Natives.ringBell(bell);
    }
  }

  /** Makes every {@link #sleepWithinDeadline} fail from now on. */
  public void cancel() {
    cancelled = true;
    wake();
  }

  /** Sets the deadline of the step that is about to start. */
  public void allow(Duration time) {
    allowed = time;
    deadlineNs = System.nanoTime() + time.toNanos();
  }

  /**
   * Sleeps for at most about {@code timeoutNs}. The queue must have been armed.
   *
   * @return whether {@code events} has an event
   */
  public boolean sleep(
      @Nullable ConnectionEvents events, @Nullable CompletionQueue queue, long timeoutNs) {
    long eventChannel = events == null ? 0 : events.handle();
    long completionChannel = queue == null ? 0 : queue.channelHandle();
    int news = Natives.sleep(bell, eventChannel, completionChannel, toMillis(timeoutNs));
    return (news & Natives.CONNECTION_EVENT) != 0;
  }

  /** Rounds up, so that a short wait is not a busy one. */
  static int toMillis(long timeoutNs) {
    return timeoutNs <= 0
        ? 0
        : (int) Math.min(TimeUnit.NANOSECONDS.toMillis(timeoutNs) + 1, Integer.MAX_VALUE);
  }

  /** Like {@link #sleep}, but fails once the time given to {@link #allow} is used up. */
  public boolean sleepWithinDeadline(ConnectionEvents events, @Nullable CompletionQueue queue)
      throws IOException {
    checkDeadline();
    return sleep(events, queue, deadlineNs - System.nanoTime());
  }

  /** Fails if the time given to {@link #allow} is used up, or the sleeper was cancelled. */
  public void checkDeadline() throws IOException {
    if (cancelled) {
      throw new ClosedException("closed while waiting for the peer");
    }
    if (deadlineNs - System.nanoTime() <= 0) {
      throw new DeadlineExceededException("no answer within " + Text.duration(allowed));
    }
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      Natives.closeDescriptor(bell);
    }
  }
}
