package io.mayfly.benchmarks.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReportTest {
  private final Report report = new Report("Two cores.");

  @Test
  void showsAFigureBesideItsReference() {
    Measurement get =
        new Measurement("p50", "us", List.of(2.0, 4.0, 5.0))
            .beside("Redis", List.of(40.0, 36.0, 35.0));
    report.add("get-shm", List.of(new Line("get", get, Target.fasterBy(8))));
    assertThat(report.toMarkdown())
        .startsWith(
            """
            | row | work | rounds | Mayfly | reference | ratio | target | result |
            | --- | --- | --- | --- | --- | --- | --- | --- |
            | `get-shm` | get | 3 | 4 us (2–5) | Redis: 36 us (35–40) | 9× as fast (7–20) | ≥ 8× as fast | met |
            """)
        .endsWith("Two cores.\n");
    assertThat(report.hasFailures()).isFalse();
  }

  @Test
  void judgesEachKindOfTargetOnBothSidesOfItsBound() {
    assertThat(verdict(1, 8, Target.fasterBy(8))).isEqualTo("met");
    assertThat(verdict(1.001, 8, Target.fasterBy(8))).isEqualTo("**missed**");
    assertThat(verdict(4, 10, Target.atLeast(0.4))).isEqualTo("met");
    assertThat(verdict(3.999, 10, Target.atLeast(0.4))).isEqualTo("**missed**");
    assertThat(verdict(2, 1, Target.atMost(2))).isEqualTo("met");
    assertThat(verdict(2.001, 1, Target.atMost(2))).isEqualTo("**missed**");
    assertThat(verdict(0, 0, Target.atMost(2))).isEqualTo("**missed**");
    assertThat(verdict(1, 2, Target.NONE)).isEmpty();
    assertThat(verdict(1, 2, Target.ANY_SPEED_UP)).isEmpty();
  }

  @Test
  void whatWasNotMeasuredIsNeverMet() {
    report.add(
        "a",
        List.of(
            new Line("read", new Measurement("read", "GB/s", List.of(1.0)), Target.atLeast(0.4))));
    report.addFailure("b");
    assertThat(report.toMarkdown())
        .contains("| not compared |", "| **failed** |")
        .doesNotContain("| met |");
    assertThat(report.hasFailures()).isTrue();
  }

  @Test
  void readsResultsAmongAProfilersLines() throws IOException {
    Results results =
        Results.parse(
            """
            [info][jfr] Started recording
            {"server": "s", "results": [{"name": "read", "unit": "GB/s", "median": 1, "samples": [1],
              "reference": {"name": "copy", "samples": [2]}}]}
            Profiling stopped
            """);
    assertThat(results.get("read"))
        .isEqualTo(new Measurement("read", "GB/s", List.of(1.0)).beside("copy", 2));
    assertThatThrownBy(() -> results.get("write")).hasMessageContaining("could not measure write");
    assertThatThrownBy(() -> Results.parse("oops")).hasMessageContaining("no results");
    assertThatThrownBy(() -> Results.parse("{\"results\": [")).hasMessageContaining("not JSON");
  }

  private static String verdict(double ours, double reference, Target target) {
    Measurement measurement = new Measurement("m", "us", List.of(ours)).beside("r", reference);
    List<String> cells = new Line("work", measurement, target).cells();
    return cells.get(cells.size() - 1);
  }
}
