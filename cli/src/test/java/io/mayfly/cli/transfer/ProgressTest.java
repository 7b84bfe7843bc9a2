package io.mayfly.cli.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private static final Duration TWO_SECONDS = Duration.ofSeconds(2);

  @Test
  void showsShareRateAndTimeLeft() {
    assertThat(Progress.line(1 << 20, 4 << 20, TWO_SECONDS))
        .isEqualTo("[#####---------------]  25%  1 MiB of 4 MiB  512 KiB/s  6 s left");
    assertThat(Progress.line(0, 10, TWO_SECONDS)).endsWith("0 B of 10 B  0 B/s");
  }

  @Test
  void showsNoBarWhenTheTotalIsUnknownOrPassed() {
    assertThat(Progress.line(2048, 0, TWO_SECONDS)).isEqualTo("2 KiB  1 KiB/s");
    assertThat(Progress.line(2048, 5, TWO_SECONDS)).isEqualTo("2 KiB  1 KiB/s");
  }
}
