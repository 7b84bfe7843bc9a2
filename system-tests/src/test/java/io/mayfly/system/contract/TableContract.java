package io.mayfly.system.contract;

import static io.mayfly.CreateOptions.defaults;
import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.assertContent;
import static io.mayfly.testing.Bytes.concat;
import static io.mayfly.testing.Bytes.contentOf;
import static io.mayfly.testing.Bytes.directCopy;
import static io.mayfly.testing.Bytes.random;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.Mayfly;
import io.mayfly.NodeOutputStream;
import io.mayfly.NodeReader;
import io.mayfly.Table;
import io.mayfly.VersionedValue;
import io.mayfly.core.internal.Chunks;
import io.mayfly.core.internal.Limits;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.ConflictException;
import io.mayfly.error.LimitExceededException;
import io.mayfly.error.NotFoundException;
import io.mayfly.error.WrongParentException;
import io.mayfly.error.WrongTypeException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Values by key, in the namenode and on datanodes. */
interface TableContract extends Fixture {
  @Test
  default void theLastPutWinsAtAnySize() throws IOException {
    Table table = client().createTable("/t");
    for (int size : new int[] {0, 1, INLINE_MAX, INLINE_MAX + 1, MIB + 1, 7, 0}) {
      byte[] value = random(size, size);
      ByteBuffer source = directCopy(value);
      long version = table.put("key", source);
      assertThat(source.hasRemaining()).isFalse();
      VersionedValue found = table.getVersioned("key").orElseThrow();
      assertBytes(found.bytes(), value);
      assertThat(found.version()).isEqualTo(version);
      assertContent(client(), "/t/key", value);
      assertThat(client().status().inlineBytes()).isEqualTo(size <= INLINE_MAX ? size : 0);
      store().awaitUsedBytes(size <= INLINE_MAX ? 0 : Chunks.ceil(size));
    }
    assertThat(table.remove("key")).isTrue();
    assertThat(table.remove("key")).isFalse();
    assertThat(table.get("key")).isEmpty();
  }

  @Test
  default void getFillsTheCallersBuffer() throws IOException {
    Table table = client().createTable("/t");
    for (int size : new int[] {100, 70_001}) {
      byte[] value = random(size, size);
      table.put("key", value);
      for (ByteBuffer into :
          List.of(ByteBuffer.allocate(size + 3), ByteBuffer.allocateDirect(size + 3))) {
        assertThrows(LimitExceededException.class, () -> table.get("key", into.position(4)));
        assertThat(into.position()).isEqualTo(4);
        assertThat(table.get("none", into.position(3))).isEqualTo(-1);
        assertThat(table.get("key", into)).isEqualTo(size);
        assertBytes(contentOf(into.flip()), concat(new byte[3], value));
        assertThrows(BadRequestException.class, () -> table.get("key", into.asReadOnlyBuffer()));
      }
    }
  }

  @Test
  default void aConditionalPutNeedsTheVersion() throws IOException {
    Table table = client().createTable("/t");
    for (int size : new int[] {10, 10_000}) {
      String key = "key" + size;
      long first = table.putIfVersion(key, wrap(random(1, size)), Mayfly.ABSENT);
      long second = table.putIfVersion(key, wrap(random(2, size)), first);
      ByteBuffer refused = wrap(random(3, size));
      assertThrows(ConflictException.class, () -> table.putIfVersion(key, refused, first));
      assertThrows(ConflictException.class, () -> table.putIfVersion(key, refused, Mayfly.ABSENT));
      assertThrows(ConflictException.class, () -> table.putIfVersion("none", refused, second));
      assertThrows(BadRequestException.class, () -> table.putIfVersion(key, refused, -1));
      assertThat(refused.remaining()).isEqualTo(size);
      assertThat(table.get(key)).hasValue(random(2, size));
    }
  }

  @Test
  default void aStreamedValueTakesItsKeyAtClose() throws IOException {
    Table table = client().createTable("/t");
    table.put("key", new byte[] {1});
    try (NodeOutputStream last = table.write("key")) {
      last.write(random(1, 100_000));
      last.flush();
      assertThat(table.get("key")).hasValue(new byte[] {1});
      try (NodeOutputStream first = table.write("key")) {
        first.write(2);
      }
      assertThat(table.get("key")).hasValue(new byte[] {2});
    }
    try (NodeReader in = table.read("key")) {
      assertBytes(in.readAllBytes(), random(1, 100_000));
    }
  }

  @Test
  default void smallValuesGoToDatanodesPastTheBudget() throws IOException {
    Table table = client().createTable("/t");
    int count = INLINE_BUDGET / INLINE_MAX + 2;
    for (int i = 0; i < count; i++) {
      table.put("k" + i, random(i, INLINE_MAX));
    }
    try (NodeOutputStream out = client().createFile("/streamed")) {
      out.write(random(-1, 100));
    }
    client()
        .batch()
        .put("/t/a", wrap(random(-2, 100)), defaults())
        .put("/t/b", wrap(random(-3, 100)), defaults())
        .commit();
    table.putAsync("c", wrap(random(-4, 100))).join();
    assertThat(client().status().inlineBytes())
        .isEqualTo(client().status().inlineBudgetBytes())
        .isEqualTo(INLINE_BUDGET);
    store().awaitUsedBytes(6 * Limits.CHUNK_BYTES);
    for (int i = 0; i < count; i++) {
      assertBytes(table.get("k" + i).orElseThrow(), random(i, INLINE_MAX));
    }
    assertContent(client(), "/streamed", random(-1, 100));
    assertContent(client(), "/t/b", random(-3, 100));
    assertContent(client(), "/t/c", random(-4, 100));
  }

  @Test
  default void aMissingTableIsNotAMissingKey() throws IOException {
    client().createDirectory("/dir");
    given("/dir/file", 1);
    Table missing = client().table("/none");
    assertThrows(NotFoundException.class, () -> missing.get("key"));
    assertThrows(NotFoundException.class, () -> missing.put("key", new byte[1]));
    assertThrows(NotFoundException.class, () -> missing.remove("key"));
    Table directory = client().table("/dir");
    assertThatThrownBy(() -> directory.get("file"))
        .isInstanceOfAny(WrongTypeException.class, WrongParentException.class);
    assertThatThrownBy(() -> directory.remove("file"))
        .isInstanceOfAny(WrongTypeException.class, WrongParentException.class);
    assertThat(names("/dir")).containsExactly("file");
  }
}
