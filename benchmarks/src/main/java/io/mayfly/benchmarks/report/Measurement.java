package io.mayfly.benchmarks.report;

import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One figure, as {@code mayfly bench --json} and the probes print it.
 *
 * @param samples one for each round; the reference's with the same index was taken beside it
 */
public record Measurement(
    String name, String unit, List<Double> samples, @Nullable Beside reference) {
  /** What the figure is compared with, in the same unit. */
  public record Beside(String name, List<Double> samples) {}

  public Measurement(String name, String unit, List<Double> samples) {
    this(name, unit, samples, null);
  }

  public Measurement beside(String referenceName, List<Double> referenceSamples) {
    return new Measurement(name, unit, samples, new Beside(referenceName, referenceSamples));
  }

  /** Compares every round with the same amount. */
  public Measurement beside(String referenceName, double amount) {
    return beside(referenceName, Collections.nCopies(samples.size(), amount));
  }
}
