package io.mayfly.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ChecksumsTest {
  @Test
  void isCrc32c() {
    byte[] digits = "123456789".getBytes(StandardCharsets.US_ASCII);
    assertThat(Checksums.of(digits, 0, 9)).isEqualTo(0xE3069283);
    ByteBuffer direct = ByteBuffer.allocateDirect(20).put(3, digits).position(15);
    assertThat(Checksums.of(direct, 3, 9)).isEqualTo(0xE3069283);
    assertThat(direct.position()).isEqualTo(15);
    assertThat(direct.limit()).isEqualTo(20);
  }

  @Test
  void theSameBytesDoNotMatchInAnotherExtentOrPlace() {
    ByteBuffer bytes = ByteBuffer.allocate(16);
    long firstId = (1L << 50) - 50_000;
    Set<Integer> byExtent = new HashSet<>();
    for (long id = firstId; id < firstId + 100_000; id++) {
      byExtent.add(Checksums.ofChunk(id, 0, bytes, 0, 16));
    }
    Set<Integer> byOffset = new HashSet<>();
    for (int offset = 0; offset < Limits.MAX_EXTENT_BYTES; offset += Limits.CHUNK_BYTES) {
      byOffset.add(Checksums.ofChunk(firstId, offset, bytes, 0, 16));
    }
    assertThat(byExtent).hasSize(100_000);
    assertThat(byOffset).hasSize(Limits.MAX_EXTENT_BYTES / Limits.CHUNK_BYTES);
  }
}
