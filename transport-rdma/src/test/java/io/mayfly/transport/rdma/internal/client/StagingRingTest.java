package io.mayfly.transport.rdma.internal.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StagingRingTest {
  private static final int CAPACITY = 100;

  private record Range(int at, int bytes) {}

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void neverOverlapsAndNeverStalls(long seed) {
    Random random = new Random(seed);
    StagingRing ring = new StagingRing(CAPACITY);
    Queue<Range> live = new ArrayDeque<>();
    for (int step = 0; step < 20_000; step++) {
      int bytes = 1 + random.nextInt(random.nextInt(10) == 0 ? CAPACITY : 25);
      int at = ring.take(bytes);
      if (at == StagingRing.FULL) {
        assertThat(live).isNotEmpty();
      } else {
        assertThat(at).isBetween(0, CAPACITY - bytes);
        assertThat(live).allMatch(other -> other.at + other.bytes <= at || at + bytes <= other.at);
        live.add(new Range(at, bytes));
      }
      while (!live.isEmpty() && random.nextInt(5) < 2) {
        Range oldest = live.remove();
        ring.giveBack(oldest.at, oldest.bytes);
      }
    }
  }

  @Test
  void keepsEqualRangesFlowingAtFullDepth() {
    StagingRing ring = new StagingRing(CAPACITY);
    for (int i = 0; i < 20; i++) {
      if (i >= 4) {
        assertThat(ring.take(25)).isEqualTo(StagingRing.FULL);
        ring.giveBack(i % 4 * 25, 25);
      }
      assertThat(ring.take(25)).isEqualTo(i % 4 * 25);
    }
  }
}
