package io.mayfly.cli.transfer;

import io.mayfly.cli.command.Console;
import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.Threads;
import java.io.PrintStream;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A bar on standard error for a long transfer, if that is a terminal. Thread-safe. */
final class Progress implements AutoCloseable {
  /** A transfer that ends sooner shows nothing. */
  private static final Duration QUIET_TIME = Duration.ofMillis(500);

  private static final Duration REDRAW_TIME = Duration.ofMillis(100);

  /** With the figures, the line stays inside 80 columns. */
  private static final int BAR_COLUMNS = 20;

  private static final String ERASE_LINE = "\r\033[K";

  private final long totalBytes;
  private final AtomicLong doneBytes = new AtomicLong();
  private final CountDownLatch closed = new CountDownLatch(1);
  private final @Nullable Thread painter;

  /** {@code totalBytes} is 0 if it is not known. */
  Progress(Console console, long totalBytes) {
    this(console.err(), console.errIsTerminal(), totalBytes);
  }

  Progress(PrintStream err, boolean visible, long totalBytes) {
    this.totalBytes = totalBytes;
    painter = visible ? Threads.start("progress", () -> paint(err)) : null;
  }

  void add(long bytes) {
    doneBytes.addAndGet(bytes);
  }

  /** Erases the bar. */
  @Override
  public void close() {
    closed.countDown();
    if (painter != null) {
      Threads.join(painter, QUIET_TIME);
    }
  }

  private void paint(PrintStream err) {
    long startNs = System.nanoTime();
    if (closesWithin(QUIET_TIME)) {
      return;
    }
    do {
      Duration elapsed = Duration.ofNanos(System.nanoTime() - startNs);
      err.print(ERASE_LINE + line(doneBytes.get(), totalBytes, elapsed));
      err.flush();
    } while (!closesWithin(REDRAW_TIME));
    err.print(ERASE_LINE);
    err.flush();
  }

  private boolean closesWithin(Duration time) {
    try {
      return closed.await(time.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      return true;
    }
  }

  static String line(long doneBytes, long totalBytes, Duration elapsed) {
    long bytesPerSecond = (long) (doneBytes * 1e9 / elapsed.toNanos());
    String rate = Text.size(bytesPerSecond) + "/s";
    // A file may grow while it is read.
    if (totalBytes <= 0 || doneBytes > totalBytes) {
      return Text.size(doneBytes) + "  " + rate;
    }
    double share = (double) doneBytes / totalBytes;
    int filled = (int) (share * BAR_COLUMNS);
    long secondsLeft = (totalBytes - doneBytes) / Math.max(1, bytesPerSecond);
    return String.format(
        Locale.ROOT,
        "[%s%s] %3d%%  %s of %s  %s%s",
        "#".repeat(filled),
        "-".repeat(BAR_COLUMNS - filled),
        (int) (share * 100),
        Text.size(doneBytes),
        Text.size(totalBytes),
        rate,
        bytesPerSecond == 0 ? "" : "  " + secondsLeft + " s left");
  }
}
