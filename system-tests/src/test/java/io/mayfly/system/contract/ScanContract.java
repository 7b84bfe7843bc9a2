package io.mayfly.system.contract;

import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Guest.scaled;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.CreateOptions;
import io.mayfly.Table;
import io.mayfly.TableEntry;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.NotFoundException;
import io.mayfly.error.WrongTypeException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** A Table's keys with their values, in order. */
interface ScanContract extends Fixture {
  @Test
  default void aScanGivesValuesOfEverySizeInKeyOrder() throws IOException {
    Table table = client().createTable("/t");
    List<String> keys = List.of("Aa", "BB", "a", "é", "\uffff", "😀");
    int[] sizes = {0, 1, INLINE_MAX, INLINE_MAX + 1, 100_000, 7};
    for (int i = keys.size() - 1; i >= 0; i--) {
      table.put(keys.get(i), random(i, sizes[i]));
    }
    for (List<TableEntry> all :
        List.of(table.scan("", Integer.MAX_VALUE), table.scanAsync("", 6).join())) {
      assertThat(all).extracting(TableEntry::key).isEqualTo(keys);
      for (int i = 0; i < keys.size(); i++) {
        assertBytes(all.get(i).bytes(), random(i, sizes[i]));
        assertThat(all.get(i).version()).isEqualTo(client().stat("/t/" + keys.get(i)).version());
      }
    }
    assertThat(table.scan("BB", 2)).extracting(TableEntry::key).containsExactly("BB", "a");
    assertThat(table.scan("B/", 1)).extracting(TableEntry::key).containsExactly("BB");
    assertThat(table.scan("", 0)).isEmpty();
    assertThat(table.scan("😀!", 1)).isEmpty();
  }

  @Test
  default void aScanGoesOnPastAPage() throws IOException {
    Table table = client().createTable("/t");
    List<String> keys = new ArrayList<>();
    for (int i = 10; i < 60; i++) {
      keys.add("k" + i);
      table.put("k" + i, random(i, INLINE_MAX));
    }
    assertThat(table.scan("", 45)).extracting(TableEntry::key).isEqualTo(keys.subList(0, 45));
    assertThat(table.scanAsync("", 99).join()).extracting(TableEntry::key).isEqualTo(keys);
  }

  @Test
  default void aScanSeesEditsOfASmallValue() throws IOException {
    Table table = client().createTable("/t");
    table.put("k", new byte[] {1, 2, 3});
    client().update("/t/k", 1, ByteBuffer.wrap(new byte[] {9}));
    assertBytes(table.scan("", 1).get(0).bytes(), new byte[] {1, 9, 3});
    client().update("/t/k", 4, ByteBuffer.wrap(new byte[] {5}));
    assertBytes(table.scan("", 1).get(0).bytes(), new byte[] {1, 9, 3, 0, 5});
  }

  @Test
  default void aScanThatRacesWritersIsFullAndItsValuesAreWhole() throws IOException {
    int size = 50_000;
    Table table = client().createTable("/t");
    for (String key : List.of("a", "b", "c", "d")) {
      table.put(key, random(0, size));
    }
    List<ByteBuffer> values =
        List.of(ByteBuffer.wrap(random(0, size)), ByteBuffer.wrap(random(1, size)));
    for (int round = 0; round < scaled(200, 10); round++) {
      ByteBuffer value = values.get(round % 2);
      CompletableFuture<?> writers =
          CompletableFuture.allOf(
              table.putAsync("c", value.duplicate()),
              round % 2 == 0 ? table.removeAsync("b") : table.putAsync("b", value.duplicate()));
      while (!writers.isDone()) {
        List<TableEntry> found = table.scan("", 3);
        assertThat(found.stream().map(TableEntry::key).toList())
            .isIn(List.of("a", "b", "c"), List.of("a", "c", "d"));
        assertThat(found).allMatch(entry -> values.contains(ByteBuffer.wrap(entry.bytes())));
      }
      writers.join();
    }
  }

  @Test
  default void onlyATableScans() throws IOException {
    client().createDirectory("/dir");
    given("/file", 1);
    Table unordered = client().createTable("/t", CreateOptions.defaults().nonEnumerable());
    unordered.put("k", new byte[1]);
    assertThat(unordered.scan("", 1)).isEmpty();
    assertThrows(BadRequestException.class, () -> unordered.scan("", -1));
    assertThrows(NotFoundException.class, () -> client().table("/none").scan("", 1));
    assertThrows(WrongTypeException.class, () -> client().table("/dir").scan("", 1));
    assertThrows(WrongTypeException.class, () -> client().table("/file").scan("", 1));
  }
}
