package io.mayfly.benchmarks.rows;

import io.mayfly.CreateOptions;
import io.mayfly.Mayfly;
import io.mayfly.benchmarks.lab.Lab;
import io.mayfly.benchmarks.report.Line;
import io.mayfly.benchmarks.report.Measurement;
import io.mayfly.benchmarks.report.Target;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The processor time of a whole store, while a client that has used both classes stays connected.
 */
record IdleRow(Target shareOfCore) implements Row {
  private static final int FILE_BYTES = 1 << 20;

  /** Linux counts in hundredths of a second, so this needs longer rounds than the other rows. */
  private static final long ROUND_FACTOR = 4;

  @Override
  public List<Line> measure(Lab lab) throws IOException, InterruptedException {
    long classBytes = StreamRow.roomFor(FILE_BYTES);
    Lab.Store store = lab.store(classBytes, classBytes);
    long roundMs = ROUND_FACTOR * lab.options().roundMs;
    List<Double> percents = new ArrayList<>();
    try (Mayfly client = Mayfly.connect(store.address())) {
      for (String storageClass : List.of("dram", "flash")) {
        client.writeFile(
            "/" + storageClass,
            ByteBuffer.allocate(FILE_BYTES),
            CreateOptions.defaults().pinToClass(storageClass));
      }
      Thread.sleep(roundMs);
      for (int round = 0; round < lab.options().rounds; round++) {
        long startNs = System.nanoTime();
        long usedNs = cpuNs(store);
        Thread.sleep(roundMs);
        percents.add(100.0 * (cpuNs(store) - usedNs) / (System.nanoTime() - startNs));
      }
    }
    Measurement used = new Measurement("idle", "%", percents).beside("one core", 100);
    return List.of(
        new Line("processor time of an idle `up`, with a client connected", used, shareOfCore));
  }

  private static long cpuNs(Lab.Store store) throws IOException {
    return store
        .process()
        .info()
        .totalCpuDuration()
        .orElseThrow(() -> new IOException("the store has stopped"))
        .toNanos();
  }
}
