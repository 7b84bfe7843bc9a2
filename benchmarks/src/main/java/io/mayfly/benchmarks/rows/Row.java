package io.mayfly.benchmarks.rows;

import io.mayfly.benchmarks.lab.Lab;
import io.mayfly.benchmarks.report.Line;
import java.io.IOException;
import java.util.List;

/** Measures one thing, on servers that it starts in a lab of its own. */
public interface Row {
  List<Line> measure(Lab lab) throws IOException, InterruptedException;
}
