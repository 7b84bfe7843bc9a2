package io.mayfly.benchmarks.rows;

import io.mayfly.benchmarks.lab.Lab;
import io.mayfly.benchmarks.lab.Options;
import io.mayfly.benchmarks.probe.KeysProbe;
import io.mayfly.benchmarks.report.Line;
import io.mayfly.benchmarks.report.Results;
import io.mayfly.benchmarks.report.Target;
import java.io.IOException;
import java.util.List;

/** What very many small keys cost: the namenode's heap, and the time of a get. */
record KeysRow(int allowedBytesPerKey, Target slowdown) implements Row {
  private static final int FEW_KEYS = 10_000;
  private static final long BASE_HEAP_BYTES = 512 << 20;

  /** The namenode leaves part of its heap to the collector. */
  private static final long HEAP_BYTES_PER_KEY = 480;

  @Override
  public List<Line> measure(Lab lab) throws IOException, InterruptedException {
    Options options = lab.options();
    long dramBytes = StreamRow.roomFor(0);
    Lab.Store many = lab.store(dramBytes, 0, BASE_HEAP_BYTES + options.keys * HEAP_BYTES_PER_KEY);
    Lab.Store few = lab.store(dramBytes, 0, BASE_HEAP_BYTES);
    Results results =
        lab.probe(
            KeysProbe.class,
            many.address(),
            many.process().pid(),
            options.keys,
            few.address(),
            FEW_KEYS,
            options.rounds,
            options.roundMs);
    String keys = options.keys + " keys";
    return List.of(
        new Line(
            "namenode heap for each of " + keys + ", beyond name and value",
            results.get("heap").beside("allowed", allowedBytesPerKey),
            Target.atMost(1)),
        new Line("median get among " + keys + ", shm", results.get("p50"), slowdown));
  }
}
