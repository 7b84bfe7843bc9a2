package io.mayfly.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.core.internal.settings.Units;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DefaultSizesTest {
  @ParameterizedTest
  @CsvSource({"64m, 32m", "63.9m, 32m", "50m, 16m", "24g, 512m", "0, 1m"})
  void takesAboutHalfOfWhatIsFree(String free, String taken) {
    assertThat(DefaultSizes.fit(512 << 20, Units.parseBytes(free)))
        .isEqualTo(Units.parseBytes(taken));
  }
}
