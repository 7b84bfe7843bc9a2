package io.mayfly.system.contract;

import static io.mayfly.CreateOptions.defaults;
import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.assertContent;
import static io.mayfly.testing.Bytes.concat;
import static io.mayfly.testing.Bytes.directCopy;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Bytes.slice;
import static io.mayfly.testing.Guest.scaled;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.CreateOptions;
import io.mayfly.Mayfly;
import io.mayfly.NodeInputStream;
import io.mayfly.NodeOutputStream;
import io.mayfly.NodeReader;
import io.mayfly.core.internal.Chunks;
import io.mayfly.core.internal.Limits;
import io.mayfly.error.AlreadyExistsException;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.ClosedException;
import io.mayfly.error.DataDeletedException;
import io.mayfly.error.NotFoundException;
import io.mayfly.testing.Guest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Output streams. */
interface WritingContract extends Fixture {
  @Test
  default void sizesAroundEveryEdgeComeBack() throws IOException {
    // A chunk, the spare buffer, a direct write, a copy's step, the first extent, a pooled buffer.
    List<Integer> edges =
        new ArrayList<>(List.of(1, 4 * KIB, 8 * KIB, 64 * KIB, 128 * KIB, 256 * KIB, 512 * KIB));
    if (!Guest.isRunning()) {
      edges.addAll(List.of(4 * MIB, Limits.MAX_EXTENT_BYTES));
    }
    for (int edge : edges) {
      for (int size = edge - 1; size <= edge + 1; size++) {
        byte[] bytes = given("/whole", size);
        assertContent(client(), "/whole", bytes);
        try (NodeOutputStream out = client().createFile("/streamed")) {
          int step = size == edge ? size : 1 + size / 11;
          for (int at = 0; at < size; at += step) {
            out.write(bytes, at, Math.min(step, size - at));
          }
          assertThat(out.position()).isEqualTo(size);
        }
        assertContent(client(), "/streamed", bytes);
        store().awaitUsedBytes(size <= INLINE_MAX ? 0 : 2L * Chunks.ceil(size));
        client().batch().remove("/whole").remove("/streamed").commit();
      }
    }
  }

  @Test
  default void takesEveryKindOfBufferAndGivesItBackAtOnce() throws IOException {
    ByteArrayOutputStream expected = new ByteArrayOutputStream();
    try (NodeOutputStream out = client().createFile("/f")) {
      for (int size : new int[] {0, 100, 200_001}) {
        for (int kind = 0; kind < 4; kind++) {
          byte[] bytes = random(kind, size + 9);
          ByteBuffer memory = kind % 2 == 0 ? wrap(bytes.clone()) : directCopy(bytes);
          ByteBuffer source =
              (kind < 2 ? memory : memory.asReadOnlyBuffer())
                  .slice(2, size + 7)
                  .position(3)
                  .limit(3 + size);
          assertThat(out.write(source.order(ByteOrder.LITTLE_ENDIAN))).isEqualTo(size);
          assertThat(source.position()).isEqualTo(source.limit()).isEqualTo(3 + size);
          memory.put(0, new byte[bytes.length]);
          expected.write(bytes, 5, size);
        }
      }
    }
    assertContent(client(), "/f", expected.toByteArray());
    client().writeFile("/g", wrap(expected.toByteArray()).asReadOnlyBuffer(), defaults());
    assertContent(client(), "/g", expected.toByteArray());
  }

  @Test
  default void singleBytesGoInAndOut() throws IOException {
    byte[] bytes = random(1, scaled(600_000, 20_000));
    try (NodeOutputStream out = client().createFile("/f")) {
      for (byte value : bytes) {
        out.write(value);
      }
    }
    ByteArrayOutputStream read = new ByteArrayOutputStream();
    try (NodeReader in = client().read("/f")) {
      for (int value = in.read(); value >= 0; value = in.read()) {
        read.write(value);
      }
    }
    assertBytes(read.toByteArray(), bytes);
  }

  @Test
  default void aFileGrowsAtEachFlushAndEarlierReadersKeepTheirLength() throws IOException {
    byte[] bytes = random(1, 700_000);
    Map<Integer, NodeReader> readers = new HashMap<>();
    try (NodeOutputStream out = client().createFile("/f")) {
      int flushed = 0;
      for (int end :
          new int[] {1, 2, 4095, 4096, 4097, 100_000, 262_143, 262_144, 262_145, 700_000}) {
        out.write(bytes, flushed, end - flushed);
        assertThat(client().stat("/f").length()).isEqualTo(flushed);
        out.flush();
        readers.put(end, client().read("/f"));
        assertContent(client(), "/f", slice(bytes, 0, end));
        flushed = end;
      }
      assertThat(client().stat("/f").isBeingWritten()).isTrue();
    }
    assertThat(client().stat("/f").isBeingWritten()).isFalse();
    for (Map.Entry<Integer, NodeReader> opened : readers.entrySet()) {
      try (NodeReader in = opened.getValue()) {
        assertBytes(in.readAllBytes(), slice(bytes, 0, opened.getKey()));
      }
    }
  }

  @Test
  default void anUnpublishedFileGetsItsNameAtCloseIfItIsFirst() throws IOException {
    NodeOutputStream loser = client().createFile("/f", defaults().unpublished());
    loser.write(random(1, 100_000));
    try (NodeOutputStream winner = client().createFile("/f", defaults().unpublished())) {
      winner.write(random(2, 100_000));
      winner.flush();
      assertThat(client().lookup("/f")).isEmpty();
    }
    assertThrows(AlreadyExistsException.class, loser::close);
    assertThrows(AlreadyExistsException.class, () -> loser.write(1));
    assertContent(client(), "/f", random(2, 100_000));
  }

  @Test
  default void abortDropsWhatWasNotCommitted() throws IOException {
    for (CreateOptions options : List.of(defaults().unpublished(), defaults())) {
      try (NodeOutputStream out = client().createFile("/f", options)) {
        out.write(random(1, 5000));
        out.flush();
        out.write(random(2, MIB));
        out.abort();
        assertThat(out.isOpen()).isFalse();
        assertThrows(ClosedException.class, () -> out.write(1));
      }
    }
    assertContent(client(), "/f", random(1, 5000));
    store().awaitUsedBytes(8 * KIB);
  }

  @Test
  default void anExpectedLengthIsOnlyAHint() throws IOException {
    for (long hint : new long[] {1, 5000, 300_000, 8 * MIB}) {
      for (int size : new int[] {0, 10, 300_000}) {
        try (NodeOutputStream out =
            client().createFile("/f", defaults().expectedLength(hint).replace())) {
          out.write(random(hint, size));
        }
        assertContent(client(), "/f", random(hint, size));
      }
      store().awaitUsedBytes(Chunks.ceil(300_000));
    }
    assertThrows(
        BadRequestException.class, () -> client().createFile("/g", defaults().expectedLength(-1)));
  }

  @Test
  default void aWriterFollowsAMoveAndFailsAfterARemove() throws IOException {
    NodeOutputStream out = client().createFile("/f");
    out.write(random(1, 100_000));
    client().move("/f", "/g");
    out.flush();
    assertContent(client(), "/g", random(1, 100_000));
    client().remove("/g");
    byte[] successor = given("/g", 100_000);
    out.write(new byte[100]);
    assertThatThrownBy(out::close)
        .isInstanceOfAny(DataDeletedException.class, NotFoundException.class);
    assertContent(client(), "/g", successor);
  }

  @Test
  default void streamsWorkWithNoMemoryBudget() throws IOException {
    byte[] bytes = random(1, scaled(MIB, 200_000) + 1);
    try (Mayfly frugal = store().connect(path(), Map.of("mayfly.client.memory", "0"))) {
      try (NodeOutputStream out = frugal.createBag("/bag").createFile("f")) {
        for (int at = 0; at < 50_000; at += 1000) {
          out.write(bytes, at, 1000);
        }
        out.flush();
        out.write(bytes, 50_000, bytes.length - 50_000);
      }
      assertContent(frugal, "/bag/f", bytes);
      try (NodeInputStream in = frugal.bag("/bag").read()) {
        assertBytes(concat(in.readNBytes(3), in.readAllBytes()), bytes);
      }
    }
  }
}
