package io.mayfly.benchmarks.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.IntStream;

/** The median and the extremes of some rounds. */
record Spread(double median, double min, double max) {
  private static final MathContext SHOWN_DIGITS = new MathContext(3);

  static Spread of(List<Double> samples) {
    double[] sorted = samples.stream().mapToDouble(Double::doubleValue).sorted().toArray();
    int last = sorted.length - 1;
    return new Spread((sorted[last / 2] + sorted[(last + 1) / 2]) / 2, sorted[0], sorted[last]);
  }

  /** Divides round by round, so that a slow moment that hit both sides cancels out. */
  static Spread ofRatios(List<Double> above, List<Double> below) {
    return of(IntStream.range(0, above.size()).mapToObj(i -> above.get(i) / below.get(i)).toList());
  }

  /** Such as {@code 1.5 us (1.2–1.9)}, where {@code suffix} is {@code " us"}. */
  String show(String suffix) {
    return number(median)
        + suffix
        + (min == max ? "" : " (" + number(min) + "–" + number(max) + ")");
  }

  static String number(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(SHOWN_DIGITS).stripTrailingZeros().toPlainString()
        : "undefined";
  }
}
