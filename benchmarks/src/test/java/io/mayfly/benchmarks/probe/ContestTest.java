package io.mayfly.benchmarks.probe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mayfly.benchmarks.report.Measurement;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ContestTest {
  private final Contest contest = new Contest(16);
  private final Map<String, byte[]> values =
      Map.of(Contest.key(0), contest.value(0), Contest.key(1), contest.value(1));
  private final Contest.Side right = new Contest.Side(2, values::get);

  @Test
  void keepsOneSampleARoundForEachSide() throws IOException {
    contest.run(right, right, 2, 1);
    Measurement median = contest.percentile(50, "other");
    assertThat(median.samples()).hasSize(2);
    assertThat(median.reference().samples()).hasSize(2);
  }

  @Test
  void refusesAnotherKeysValue() {
    Contest.Side wrong = new Contest.Side(1, key -> contest.value(1));
    assertThatThrownBy(() -> contest.run(right, wrong, 1, 1)).hasMessageContaining("wrong value");
  }

  @Test
  void everyKeyHasTheLengthThatIsSubtractedFromTheHeap() {
    assertThat(Contest.key(0)).hasSize(Contest.KEY_BYTES);
    assertThat(Contest.key(Integer.MAX_VALUE)).hasSize(Contest.KEY_BYTES);
  }
}
