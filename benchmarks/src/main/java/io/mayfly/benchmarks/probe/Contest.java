package io.mayfly.benchmarks.probe;

import io.mayfly.Batch;
import io.mayfly.CreateOptions;
import io.mayfly.Mayfly;
import io.mayfly.Table;
import io.mayfly.benchmarks.report.Measurement;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * The gets of two stores, timed in turns by one thread. Both go through the same loop, draw their
 * keys uniformly, and return a new array, which is checked outside the time.
 */
final class Contest {
  /** The same for every key, so that it is known however many there are. */
  static final int KEY_BYTES = 12;

  private static final long FIRST_KEY = 100_000_000_000L;
  private static final int WARM_UP_ROUNDS = 3;

  /** Both well within what one request may hold. */
  private static final int BATCH_KEYS = 200;

  private static final int BATCH_BYTES = 16 << 10;

  /** A store's get. */
  interface Getter {
    byte @Nullable [] get(String key) throws IOException;
  }

  /** A store that holds the keys from 0 to {@code keys}. */
  record Side(int keys, Getter getter) {}

  private final byte[] noise;
  private final List<Histogram> ourTimes = new ArrayList<>();
  private final List<Histogram> theirTimes = new ArrayList<>();

  Contest(int valueBytes) {
    noise = new byte[valueBytes];
    new SplittableRandom(0).nextBytes(noise);
  }

  static String key(int index) {
    return Long.toString(FIRST_KEY + index);
  }

  /** The value that a key must have. */
  byte[] value(int index) {
    return stamp(noise.clone(), index);
  }

  private static byte[] stamp(byte[] value, int index) {
    for (int i = 0; i < Math.min(Integer.BYTES, value.length); i++) {
      value[i] = (byte) (index >> (i * Byte.SIZE));
    }
    return value;
  }

  /** Fills a new Table, a batch at a time. */
  Side load(Mayfly store, int keys) throws IOException {
    Table table = store.createTable("/table");
    int batchKeys = Math.max(1, Math.min(BATCH_KEYS, BATCH_BYTES / noise.length));
    for (int index = 0; index < keys; ) {
      Batch batch = store.batch();
      for (int end = Math.min(keys, index + batchKeys); index < end; index++) {
        batch.put(
            table.path() + "/" + key(index),
            ByteBuffer.wrap(value(index)),
            CreateOptions.defaults());
      }
      batch.commit();
    }
    return new Side(keys, key -> table.get(key).orElse(null));
  }

  void run(Side ours, Side theirs, int rounds, int roundMs) throws IOException {
    for (int round = -WARM_UP_ROUNDS; round < rounds; round++) {
      Histogram ourRound = time(ours, round, roundMs);
      Histogram theirRound = time(theirs, round, roundMs);
      if (round >= 0) {
        ourTimes.add(ourRound);
        theirTimes.add(theirRound);
      }
    }
  }

  private Histogram time(Side side, int seed, int roundMs) throws IOException {
    Histogram nanos = new Histogram(3);
    SplittableRandom random = new SplittableRandom(seed);
    byte[] expected = noise.clone();
    long deadlineNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(roundMs);
    do {
      int index = random.nextInt(side.keys());
      String key = key(index);
      long startNs = System.nanoTime();
      byte[] value = side.getter().get(key);
      nanos.recordValue(System.nanoTime() - startNs);
      if (!Arrays.equals(value, stamp(expected, index))) {
        throw new IOException("key " + key + " has the wrong value");
      }
    } while (System.nanoTime() - deadlineNs < 0);
    return nanos;
  }

  /** A percentile of every round, named as in {@code p50}. */
  Measurement percentile(int percentile, String theirName) {
    Function<Histogram, Double> micros = round -> round.getValueAtPercentile(percentile) / 1e3;
    return new Measurement("p" + percentile, "us", ourTimes.stream().map(micros).toList())
        .beside(theirName, theirTimes.stream().map(micros).toList());
  }
}
