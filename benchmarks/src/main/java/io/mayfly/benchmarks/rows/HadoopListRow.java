package io.mayfly.benchmarks.rows;

import io.mayfly.benchmarks.lab.Lab;
import io.mayfly.benchmarks.probe.HadoopListProbe;
import io.mayfly.benchmarks.report.Line;
import io.mayfly.benchmarks.report.Results;
import io.mayfly.benchmarks.report.Target;
import java.io.IOException;
import java.util.List;

/** How a listing through Hadoop grows with its directory, and what it does to another client. */
record HadoopListRow(int entries, Target growth) implements Row {
  private static final int CLIENT_HEAP_MB = 256;

  @Override
  public List<Line> measure(Lab lab) throws IOException, InterruptedException {
    Lab.Store store = lab.store(StreamRow.roomFor(0), 0);
    Results results =
        lab.probe(
            "-Xmx" + CLIENT_HEAP_MB + "m",
            HadoopListProbe.class,
            store.address(),
            entries,
            lab.options().rounds);
    return List.of(
        new Line(
            "listing %d entries through Hadoop, in a %d MB heap".formatted(entries, CLIENT_HEAP_MB),
            results.get("list"),
            growth),
        new Line("another client's lookups meanwhile, median", results.get("p50"), Target.NONE),
        new Line("the same, 99th percentile", results.get("p99"), Target.NONE),
        new Line("the same, slowest", results.get("p100"), Target.NONE));
  }
}
