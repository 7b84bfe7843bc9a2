package io.mayfly.benchmarks.rows;

import io.mayfly.benchmarks.lab.Lab;
import io.mayfly.benchmarks.lab.Options;
import io.mayfly.benchmarks.report.Line;
import io.mayfly.benchmarks.report.Results;
import io.mayfly.benchmarks.report.Target;
import io.mayfly.benchmarks.ycsb.YcsbProbe;
import io.mayfly.model.TransportKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * A YCSB workload beside Redis.
 *
 * @param throughput the target for workload B; the others have none
 */
record YcsbRow(TransportKind path, int records, int recordBytes, Target throughput) implements Row {
  @Override
  public List<Line> measure(Lab lab) throws IOException, InterruptedException {
    Options options = lab.options();
    int redisPort = lab.redis();
    Lab.Store store =
        lab.store(
            StreamRow.roomFor(2 * ((long) records * recordBytes + YcsbProbe.MAX_GROWTH_BYTES)), 0);
    String workload = options.workload.toLowerCase(Locale.ROOT);
    Path file = lab.home().resolve("ycsb-binding/workloads/" + workload + ".properties");
    Results results =
        lab.probe(
            YcsbProbe.class,
            store.address(),
            path,
            redisPort,
            file,
            records,
            recordBytes,
            options.rounds,
            options.roundMs);
    String work =
        "YCSB-%s, %d records of %d KB, %s"
            .formatted(workload.toUpperCase(Locale.ROOT), records, recordBytes / 1000, path);
    return List.of(
        new Line(
            work + ", throughput",
            results.get("throughput"),
            workload.equals("b") ? throughput : Target.NONE),
        new Line(work + ", median", results.get("p50"), Target.ANY_SPEED_UP),
        new Line(work + ", 99th percentile", results.get("p99"), Target.ANY_SPEED_UP));
  }
}
