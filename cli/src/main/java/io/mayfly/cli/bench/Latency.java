package io.mayfly.cli.bench;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;
import org.HdrHistogram.Histogram;

/** Times calls one by one, on keys that are chosen uniformly at random. */
final class Latency {
  private static final int SIGNIFICANT_DIGITS = 3;

  /** One thread's calls. */
  interface Caller extends Closeable {
    void call(int key) throws IOException;

    /** Checks the last call's answer, outside its time. */
    default void verify(int key) throws IOException {}

    @Override
    default void close() throws IOException {}
  }

  private Latency() {}

  /** One round, in nanoseconds. Each thread makes its own caller. */
  static Histogram measure(BenchOptions options, Rounds.Trial<Caller> callers)
      throws IOException, InterruptedException {
    Histogram all = new Histogram(SIGNIFICANT_DIGITS);
    Rounds.together(options.threads, () -> loop(options, callers)).forEach(all::add);
    return all;
  }

  private static Histogram loop(BenchOptions options, Rounds.Trial<Caller> callers)
      throws IOException, InterruptedException {
    Histogram times = new Histogram(SIGNIFICANT_DIGITS);
    int keys = options.keyCount();
    try (Caller caller = callers.run()) {
      long deadlineNs = System.nanoTime() + options.roundTime.toNanos();
      long endNs;
      do {
        int key = ThreadLocalRandom.current().nextInt(keys);
        long startNs = System.nanoTime();
        caller.call(key);
        endNs = System.nanoTime();
        times.recordValue(endNs - startNs);
        caller.verify(key);
      } while (endNs - deadlineNs < 0 && !Thread.currentThread().isInterrupted());
    }
    return times;
  }
}
