package io.mayfly.core.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitsTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "4096, 4096",
    "12 bytes, 12",
    "4K, 4096",
    "64m, 67108864",
    "2 GB, 2147483648",
    "1.5GiB, 1610612736",
    "1Ti, 1099511627776"
  })
  void readsSizes(String text, long bytes) {
    assertThat(Units.parseBytes(text)).isEqualTo(bytes);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "m", "-1", "1,5g", "4.096", "1.2.3m", "1 000", "1e3", "64mm", "99999999p"})
  void refusesWhatIsNotClearlyASize(String text) {
    assertThat(Units.parseBytes(text)).isEqualTo(Units.INVALID);
  }

  @ParameterizedTest
  @CsvSource({
    "0, PT0S",
    "50us, PT0.00005S",
    "250ms, PT0.25S",
    "30 S, PT30S",
    "1.5h, PT90M",
    "2d, P2D"
  })
  void readsTimes(String text, Duration time) {
    assertThat(Units.parseNanos(text)).isEqualTo(time.toNanos());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "30", "0.5", "s", "-1s", "1h30m", "9999999d"})
  void refusesWhatIsNotClearlyATime(String text) {
    assertThat(Units.parseNanos(text)).isEqualTo(Units.INVALID);
  }
}
