package io.mayfly.benchmarks.report;

import java.util.List;

/** One line of the report. */
public record Line(String work, Measurement measurement, Target target) {
  /** The cells from "work" on. */
  List<String> cells() {
    String unit = " " + measurement.unit();
    String rounds = Integer.toString(measurement.samples().size());
    String ours = Spread.of(measurement.samples()).show(unit);
    Measurement.Beside reference = measurement.reference();
    if (reference == null) {
      return List.of(work, rounds, ours, "none", "", target.show(), "not compared");
    }
    Spread ratio = target.ratio(measurement.samples(), reference.samples());
    return List.of(
        work,
        rounds,
        ours,
        reference.name() + ": " + Spread.of(reference.samples()).show(unit),
        ratio.show(target.suffix()),
        target.show(),
        target.verdict(ratio.median()));
  }
}
