package io.mayfly.system.contract;

import static io.mayfly.CreateOptions.defaults;
import static io.mayfly.testing.Guest.scaled;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.Batch;
import io.mayfly.Listing;
import io.mayfly.NodeStatus;
import io.mayfly.Table;
import io.mayfly.core.internal.Limits;
import io.mayfly.error.NotEmptyException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Paged listing. */
interface ListingContract extends Fixture {
  @Test
  default void listsInUtf8OrderFromAnyName() throws IOException {
    // In UTF-16, the last two are the other way round.
    List<String> ordered = List.of("A", "a", "a b", "ab", "é", "\uFF5E", "😀");
    Table table = client().createTable("/t");
    for (int i = ordered.size() - 1; i >= 0; i--) {
      table.put(ordered.get(i), new byte[i]);
    }
    assertThat(names("/t")).isEqualTo(ordered);
    Map.of("a", 1, "aa", 3, "a/", 3, ".", 0, "\uFF5F", 6, "😀😀", 7, "a" + "z".repeat(2000), 4)
        .forEach(
            (from, first) ->
                assertThat(client().listAsync("/t", from).join().nextPageAsync().join())
                    .extracting(NodeStatus::name)
                    .isEqualTo(ordered.subList(first, 7)));
    NodeStatus entry = client().list("/t", "ab").next();
    assertThat(entry.path()).isEqualTo("/t/ab");
    assertThat(entry.length()).isEqualTo(3);
    assertThat(entry.version()).isEqualTo(client().stat("/t/ab").version());
  }

  @Test
  default void pagesListEachLastingChildOnceWhileOthersComeAndGo() throws IOException {
    Table table = client().createTable("/t");
    List<String> keys =
        IntStream.range(0, scaled(2500, 1100)).mapToObj(i -> "k" + (10_000 + i)).toList();
    for (int from = 0; from < keys.size(); from += 100) {
      Batch batch = client().batch();
      keys.subList(from, from + 100)
          .forEach(key -> batch.put("/t/" + key, wrap(new byte[1]), defaults()));
      batch.commit();
    }
    Listing listing = client().list("/t");
    List<String> seen = new ArrayList<>();
    for (List<NodeStatus> page = listing.nextPage(); !page.isEmpty(); page = listing.nextPage()) {
      assertThat(page.size()).isLessThanOrEqualTo(Limits.MAX_PAGE_ENTRIES);
      page.forEach(node -> seen.add(node.name()));
      table.remove(seen.get(seen.size() - 1));
      table.put("behind" + seen.size(), new byte[1]);
    }
    assertThat(seen).isEqualTo(keys);
    assertThat(listing.hasNext()).isFalse();
    assertThrows(NoSuchElementException.class, listing::next);
  }

  @Test
  default void aNonEnumerableTableListsAsEmpty() throws IOException {
    Table table = client().createTable("/t", defaults().nonEnumerable());
    table.put("small", new byte[] {1});
    table.put("large", new byte[10_000]);
    assertThat(client().stat("/t").isEnumerable()).isFalse();
    assertThat(names("/t")).isEmpty();
    assertThat(table.get("small")).hasValue(new byte[] {1});
    assertThrows(NotEmptyException.class, () -> client().remove("/t"));
  }
}
