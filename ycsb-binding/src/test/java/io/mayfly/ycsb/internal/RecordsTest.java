package io.mayfly.ycsb.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import site.ycsb.ByteIterator;

class RecordsTest {
  private static final String[] NAMES = {"", "a", "field0", "é 数", "\0", "😀", "n".repeat(300)};
  private static final int[] LENGTHS = {0, 1, 127, 128, 16_383, 16_384};

  @Test
  void mergesAgreeWithAMap() throws IOException {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      SortedMap<String, ByteBuffer> model = someFields(random);
      byte[] record = Records.encode(model);
      for (int step = 0; step < 5; step++) {
        SortedMap<String, ByteBuffer> changes = someFields(random);
        record = Records.merge("key", record, changes);
        model.putAll(changes);
        Map<String, ByteIterator> decoded = new HashMap<>();
        Records.decode("key", record, null, decoded);
        assertThat(Records.drain(decoded)).as("seed %d", seed).isEqualTo(model);
      }
    }
  }

  @Test
  void aShortFieldCostsTwoBytesBeyondItsNameAndValue() throws IOException {
    assertThat(Records.encode(new TreeMap<>(Map.of("a", ByteBuffer.wrap(new byte[] {7, 8})))))
        .containsExactly(0xF9, 1, 'a', 2, 7, 8);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "68656c6c6f",
        "f901",
        "f90161",
        "f901610207",
        "f980",
        "f9ffffffff0f",
        "f9808080808000"
      })
  void otherValuesAreRefused(String hex) {
    assertThatThrownBy(
            () -> Records.decode("a\nb", HexFormat.of().parseHex(hex), null, new HashMap<>()))
        .isInstanceOf(NotARecordException.class)
        .hasMessageContaining("'a\\u000ab'");
  }

  private static SortedMap<String, ByteBuffer> someFields(Random random) {
    SortedMap<String, ByteBuffer> fields = new TreeMap<>();
    for (int left = random.nextInt(4); left > 0; left--) {
      byte[] value = new byte[LENGTHS[random.nextInt(LENGTHS.length)]];
      random.nextBytes(value);
      fields.put(NAMES[random.nextInt(NAMES.length)], ByteBuffer.wrap(value));
    }
    return fields;
  }
}
