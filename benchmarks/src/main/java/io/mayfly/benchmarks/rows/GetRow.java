package io.mayfly.benchmarks.rows;

import io.mayfly.benchmarks.lab.Lab;
import io.mayfly.benchmarks.lab.Options;
import io.mayfly.benchmarks.probe.GetProbe;
import io.mayfly.benchmarks.report.Line;
import io.mayfly.benchmarks.report.Results;
import io.mayfly.benchmarks.report.Target;
import io.mayfly.core.internal.Text;
import io.mayfly.model.TransportKind;
import java.io.IOException;
import java.util.List;

/** A get beside Redis's. */
record GetRow(TransportKind path, Target median) implements Row {
  /** Values that outgrow the namenode are spread over fewer keys, to stay within this. */
  private static final long MAX_TABLE_BYTES = 256 << 20;

  private static final int KEYS = 10_000;

  @Override
  public List<Line> measure(Lab lab) throws IOException, InterruptedException {
    Options options = lab.options();
    long keys = Math.min(KEYS, MAX_TABLE_BYTES / options.valueBytes);
    int redisPort = lab.redis();
    Lab.Store store = lab.store(StreamRow.roomFor(2 * keys * options.valueBytes), 0);
    Results results =
        lab.probe(
            GetProbe.class,
            store.address(),
            path,
            redisPort,
            keys,
            options.valueBytes,
            options.rounds,
            options.roundMs);
    String work = "%s get, %d keys, %s".formatted(Text.size(options.valueBytes), keys, path);
    return List.of(
        new Line(work + ", median", results.get("p50"), median),
        new Line(work + ", 99th percentile", results.get("p99"), Target.ANY_SPEED_UP));
  }
}
