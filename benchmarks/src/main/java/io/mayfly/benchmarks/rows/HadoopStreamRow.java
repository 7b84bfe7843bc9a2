package io.mayfly.benchmarks.rows;

import io.mayfly.benchmarks.lab.Lab;
import io.mayfly.benchmarks.probe.HadoopStreamProbe;
import io.mayfly.benchmarks.report.Line;
import io.mayfly.benchmarks.report.Results;
import io.mayfly.benchmarks.report.Target;
import io.mayfly.core.internal.Text;
import io.mayfly.model.TransportKind;
import java.io.IOException;
import java.util.List;

/** What the Hadoop adapter costs a sequential reader or writer. */
record HadoopStreamRow(TransportKind path, Target share) implements Row {
  @Override
  public List<Line> measure(Lab lab) throws IOException, InterruptedException {
    long bytes = lab.options().fileBytes;
    Lab.Store store = lab.store(StreamRow.roomFor(bytes), 0);
    Results results =
        lab.probe(HadoopStreamProbe.class, store.address(), path, bytes, lab.options().rounds);
    String what = " through Hadoop, %s of DRAM, %s".formatted(Text.size(bytes), path);
    return List.of(
        new Line("sequential read" + what, results.get("read"), share),
        new Line("sequential write" + what, results.get("write"), share));
  }
}
