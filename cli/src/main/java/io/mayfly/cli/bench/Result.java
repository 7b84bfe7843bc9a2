package io.mayfly.cli.bench;

import io.mayfly.model.TransportKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One measured figure. Its components are the members of the JSON report.
 *
 * @param samples one for each round; the reference's with the same index was taken beside it
 * @param note why there is no reference
 */
record Result(
    String name,
    String setup,
    String path,
    String unit,
    double median,
    List<Double> samples,
    @Nullable Beside reference,
    @Nullable String note) {

  /** The same work without the store. */
  record Beside(String name, double median, List<Double> samples) {}

  static Result of(
      String name, String setup, TransportKind path, String unit, List<Double> samples) {
    return new Result(name, setup, path.toString(), unit, medianOf(samples), samples, null, null);
  }

  Result beside(String referenceName, List<Double> referenceSamples) {
    Beside beside = new Beside(referenceName, medianOf(referenceSamples), referenceSamples);
    return new Result(name, setup, path, unit, median, samples, beside, null);
  }

  Result alone(String why) {
    return new Result(name, setup, path, unit, median, samples, null, why);
  }

  private static double medianOf(List<Double> samples) {
    List<Double> sorted = samples.stream().sorted().toList();
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }
}
