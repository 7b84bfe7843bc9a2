package io.mayfly.system.contract;

import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.assertContent;
import static io.mayfly.testing.Bytes.concat;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Bytes.slice;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.NodeOutputStream;
import io.mayfly.NodeReader;
import io.mayfly.Table;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.BusyException;
import io.mayfly.error.DataDeletedException;
import io.mayfly.error.LimitExceededException;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

/** Append, update and truncate, and what they mean for readers that are open. */
interface EditingContract extends Fixture {
  @Test
  default void appendsToEmptyInlineAndStoredNodes() throws IOException {
    Table table = client().createTable("/t");
    for (int size : new int[] {0, 10, 5000}) {
      byte[] expected = random(size, size);
      table.put("key", expected);
      for (int more : new int[] {0, 3, 70_000, 1}) {
        try (NodeOutputStream out = client().append("/t/key")) {
          assertThat(out.position()).isEqualTo(expected.length);
          out.write(random(more, more));
        }
        expected = concat(expected, random(more, more));
        assertBytes(table.get("key").orElseThrow(), expected);
      }
    }
  }

  @Test
  default void aNodeHasOneAppenderAtATime() throws IOException {
    try (NodeOutputStream out = client().createFile("/f")) {
      out.write(1);
      assertThrows(BusyException.class, () -> client().append("/f"));
      assertThrows(BusyException.class, () -> client().update("/f", 0, wrap(new byte[1])));
      assertThrows(BusyException.class, () -> client().truncate("/f", 0));
    }
    client().append("/f").close();
    assertContent(client(), "/f", new byte[] {1});
  }

  @Test
  default void aHoleReadsAsZerosAndTakesNoSpace() throws IOException {
    byte[] head = given("/f", 5000);
    long far = 5L << 40;
    ByteBuffer tail = wrap(random(1, 100));
    client().update("/f", far, tail);
    assertThat(tail.hasRemaining()).isFalse();
    store().awaitUsedBytes(12 * KIB);
    try (NodeReader in = client().read("/f")) {
      assertThat(in.length()).isEqualTo(far + 100);
      assertThrows(LimitExceededException.class, in::readAllBytes);
      assertBytes(in.readNBytes(50_000), concat(head, new byte[45_000]));
      ByteBuffer dirty = wrap(random(2, 50_100));
      in.read(far - 50_000, dirty);
      assertBytes(dirty.array(), concat(new byte[50_000], tail.array()));
    }
  }

  @Test
  default void truncatedBytesNeverComeBack() throws IOException {
    for (int size : new int[] {100, 100_000}) {
      String file = "/f" + size;
      byte[] bytes = given(file, size);
      assertThrows(BadRequestException.class, () -> client().truncate(file, size + 1));
      assertThrows(BadRequestException.class, () -> client().truncate(file, -1));
      client().truncate(file, 10);
      client().update(file, 50, wrap(new byte[] {7}));
      assertContent(client(), file, concat(slice(bytes, 0, 10), new byte[40], new byte[] {7}));
      client().truncate(file, 0);
      store().awaitUsedBytes(0);
    }
  }

  @Test
  default void anOpenReaderIsUndisturbedByAppendsAndMoves() throws IOException {
    byte[] bytes = given("/f", 100_001);
    try (NodeReader in = client().read("/f")) {
      try (NodeOutputStream out = client().append("/f")) {
        out.write(bytes);
      }
      client().move("/f", "/g");
      assertBytes(in.readAllBytes(), bytes);
    }
  }

  @Test
  default void anOpenReaderNeverGetsAMixture() throws IOException {
    byte[] bytes = given("/f", 300_000);
    try (NodeReader in = client().read("/f")) {
      assertBytes(in.readNBytes(10), slice(bytes, 0, 10));
      client().update("/f", 0, wrap(random(1, 300_000)));
      client().update("/f", 0, wrap(random(2, 300_000)));
      try {
        assertBytes(in.readAllBytes(), slice(bytes, 10, 299_990));
      } catch (DataDeletedException e) {
        assertThat(e).hasMessageContaining("/f");
        assertThat(in.position()).isEqualTo(10);
      }
    }
  }
}
