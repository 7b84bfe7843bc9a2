package io.mayfly.namenode.internal.space;

import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.core.internal.Limits;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FreeSpaceTest {
  private static final int CHUNK = Limits.CHUNK_BYTES;
  private static final int REGION = Limits.MAX_REGION_BYTES;
  private static final int REGION_CHUNKS = REGION / CHUNK;

  private record Taken(int firstChunk, int chunks) {}

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void neverOverlapsLeaksOrCrossesARegion(int seed) {
    Random random = new Random(seed);
    FreeSpace space = new FreeSpace();
    space.give(0, REGION);
    space.give(REGION, REGION);
    BitSet used = new BitSet();
    long usedBytes = 0;
    List<Taken> taken = new ArrayList<>();

    for (int step = 0; step < 20_000; step++) {
      if (space.largestBytes() > 0 && random.nextInt(5) < 3) {
        int chunks =
            Math.min(1 + random.nextInt(1 << random.nextInt(14)), space.largestBytes() / CHUNK);
        int first = (int) (space.take(chunks * CHUNK) / CHUNK);
        assertThat(used.get(first, first + chunks).isEmpty()).isTrue();
        assertThat((first + chunks - 1) / REGION_CHUNKS)
            .isEqualTo(first / REGION_CHUNKS)
            .isLessThan(2);
        used.set(first, first + chunks);
        usedBytes += (long) chunks * CHUNK;
        taken.add(new Taken(first, chunks));
      } else if (!taken.isEmpty()) {
        // Only its end, as when an extent is trimmed, or all of it.
        Taken range = taken.remove(random.nextInt(taken.size()));
        int kept = random.nextBoolean() ? 0 : random.nextInt(range.chunks());
        space.give((long) (range.firstChunk() + kept) * CHUNK, (range.chunks() - kept) * CHUNK);
        used.clear(range.firstChunk() + kept, range.firstChunk() + range.chunks());
        usedBytes -= (long) (range.chunks() - kept) * CHUNK;
        if (kept > 0) {
          taken.add(new Taken(range.firstChunk(), kept));
        }
      }
      assertThat(space.freeBytes()).isEqualTo(2L * REGION - usedBytes);
    }

    taken.forEach(range -> space.give((long) range.firstChunk() * CHUNK, range.chunks() * CHUNK));
    assertThat(space.largestBytes()).isEqualTo(REGION);
    assertThat(List.of(space.take(REGION), space.take(REGION))).containsExactly(0L, (long) REGION);
    assertThat(space.freeBytes()).isZero();
  }

  @Test
  void takesFromTheSmallestRangeThatFits() {
    FreeSpace space = new FreeSpace();
    space.give(0, 8 * CHUNK);
    space.give(10 * CHUNK, 3 * CHUNK);
    space.give(20 * CHUNK, CHUNK);

    assertThat(space.take(2 * CHUNK)).isEqualTo(10 * CHUNK);
  }
}
