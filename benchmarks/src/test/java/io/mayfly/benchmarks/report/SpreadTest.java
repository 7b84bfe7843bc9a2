package io.mayfly.benchmarks.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SpreadTest {
  @Test
  void findsTheMedianAndExtremesInAnyOrder() {
    assertThat(Spread.of(List.of(9.0, 1.0, 100.0, 3.0, 2.0))).isEqualTo(new Spread(3, 1, 100));
    assertThat(Spread.of(List.of(8.0, 1.0, 4.0, 2.0))).isEqualTo(new Spread(3, 1, 8));
    assertThat(Spread.of(List.of(7.0))).isEqualTo(new Spread(7, 7, 7));
  }

  @Test
  void dividesRoundByRound() {
    // The ratio of the medians would be 2.
    assertThat(Spread.ofRatios(List.of(1.0, 4.0, 30.0), List.of(2.0, 1.0, 10.0)))
        .isEqualTo(new Spread(3, 0.5, 4));
  }

  @Test
  void showsThreeDigits() {
    assertThat(new Spread(12.345, 0.0012345, 12345).show(" us"))
        .isEqualTo("12.3 us (0.00123–12300)");
    assertThat(new Spread(250, 250, 250).show(" B")).isEqualTo("250 B");
    assertThat(Spread.number(0.0 / 0)).isEqualTo("undefined");
  }
}
