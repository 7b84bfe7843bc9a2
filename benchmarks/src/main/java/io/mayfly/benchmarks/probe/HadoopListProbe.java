package io.mayfly.benchmarks.probe;

import io.mayfly.Batch;
import io.mayfly.CreateOptions;
import io.mayfly.Mayfly;
import io.mayfly.benchmarks.report.Measurement;
import io.mayfly.benchmarks.report.Results;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;

/**
 * Lists a large directory and a tenth of it through Hadoop, while a second client looks up a file.
 */
public final class HadoopListProbe {
  private static final int WARM_UP_ROUNDS = 2;

  /** Well within what one request may hold. */
  private static final int BATCH_FILES = 500;

  private static final long IDLE_MS = 500;

  /** Lookups that ran flat out would take a core from the listing on a small machine. */
  private static final long LOOKUP_PAUSE_NS = 1_000_000;

  private final FileSystem fs;
  private final Recorder lookupNanos = new Recorder(3);
  private volatile boolean done;

  private HadoopListProbe(FileSystem fs) {
    this.fs = fs;
  }

  /** Takes the store's address, the large directory's entries, and rounds. */
  public static void main(String[] args)
      throws IOException, InterruptedException, ExecutionException {
    int entries = Integer.parseInt(args[1]);
    try (FileSystem fs = FileSystem.newInstance(URI.create(args[0]), new Configuration());
        Mayfly other = Mayfly.connect(args[0])) {
      fill(other, "/many", entries);
      fill(other, "/few", entries / 10);
      HadoopListProbe probe = new HadoopListProbe(fs);
      FutureTask<Boolean> lookups = new FutureTask<>(() -> probe.lookUp(other));
      new Thread(lookups, "lookups").start();
      Measurement[] measured;
      try {
        measured = probe.measure(entries, Integer.parseInt(args[2]));
      } finally {
        probe.done = true;
      }
      lookups.get();
      Results.print(measured);
    }
  }

  private static void fill(Mayfly store, String directory, int files) throws IOException {
    store.createDirectory(directory);
    for (int index = 0; index < files; ) {
      Batch batch = store.batch();
      for (int end = Math.min(files, index + BATCH_FILES); index < end; index++) {
        batch.writeFile(
            directory + "/" + Contest.key(index), ByteBuffer.allocate(0), CreateOptions.defaults());
      }
      batch.commit();
    }
  }

  private boolean lookUp(Mayfly store) throws IOException {
    String file = "/many/" + Contest.key(0);
    while (!done) {
      long startNs = System.nanoTime();
      store.stat(file);
      lookupNanos.recordValue(System.nanoTime() - startNs);
      LockSupport.parkNanos(LOOKUP_PAUSE_NS);
    }
    return true;
  }

  private Measurement[] measure(int entries, int rounds) throws IOException, InterruptedException {
    List<Double> manyMs = new ArrayList<>();
    List<Double> fewMs = new ArrayList<>();
    List<Histogram> busy = new ArrayList<>();
    List<Histogram> idle = new ArrayList<>();
    for (int round = -WARM_UP_ROUNDS; round < rounds; round++) {
      lookupNanos.reset();
      Thread.sleep(IDLE_MS);
      Histogram before = lookupNanos.getIntervalHistogram();
      double many = list("/many", entries);
      Histogram during = lookupNanos.getIntervalHistogram();
      double few = list("/few", entries / 10);
      if (round >= 0) {
        manyMs.add(many);
        fewMs.add(few);
        busy.add(during);
        idle.add(before);
      }
    }
    return new Measurement[] {
      new Measurement("list", "ms", manyMs).beside(entries / 10 + " entries", fewMs),
      new Measurement("p50", "us", micros(busy, 50)).beside("with no listing", micros(idle, 50)),
      new Measurement("p99", "us", micros(busy, 99)).beside("with no listing", micros(idle, 99)),
      new Measurement("p100", "us", micros(busy, 100)).beside("with no listing", micros(idle, 100))
    };
  }

  private static List<Double> micros(List<Histogram> rounds, int percentile) {
    return rounds.stream().map(round -> round.getValueAtPercentile(percentile) / 1e3).toList();
  }

  private double list(String directory, int expected) throws IOException {
    long startNs = System.nanoTime();
    int count = 0;
    for (RemoteIterator<FileStatus> all = fs.listStatusIterator(new Path(directory));
        all.hasNext(); ) {
      count += all.next().isFile() ? 1 : 0;
    }
    if (count != expected) {
      throw new IOException(directory + " listed " + count + " files, not " + expected);
    }
    return (System.nanoTime() - startNs) / 1e6;
  }
}
