package io.mayfly.namenode;

import static io.mayfly.namenode.rig.Changes.create;
import static io.mayfly.namenode.rig.Changes.move;
import static io.mayfly.namenode.rig.Changes.put;
import static io.mayfly.namenode.rig.Changes.remove;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mayfly.core.internal.message.Change;
import io.mayfly.core.internal.message.Content;
import io.mayfly.error.MayflyException;
import io.mayfly.error.NotFoundException;
import io.mayfly.model.NodeType;
import io.mayfly.namenode.rig.Rig;
import io.mayfly.namenode.rig.TestClient;
import io.mayfly.namenode.rig.TestConnection;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One thread changes the namespace while another checks that each answer was once true. */
class ConcurrentLookupTest {
  /** Each side makes at least this many calls, so that they overlap. */
  private static final int ROUNDS = 20_000;

  private interface Round {
    void run(int number) throws MayflyException;
  }

  private final Rig rig = new Rig();
  private final TestConnection reader = rig.connect();
  private TestClient client;

  @BeforeEach
  void connect() throws Exception {
    client = rig.client();
    client.commit(create("/t", NodeType.TABLE), put("/t/a", number(0)), put("/t/z", number(0)));
  }

  @Test
  void noReaderSeesHalfABatch() throws Exception {
    race(
        n -> client.commit(remove("/t/a"), put("/t/a", number(n)), put("/t/z", number(n))),
        n -> {
          int first = valueOf(reader.get("/t/a"));
          assertThat(valueOf(reader.lookup("/t/z").content())).isGreaterThanOrEqualTo(first);
          List<Integer> values = listedValues();
          assertThat(values).containsExactly(values.get(0), values.get(0));
        });
  }

  @Test
  void noReaderSeesABatchThatIsRolledBack() throws Exception {
    race(
        n ->
            assertThatThrownBy(
                    () -> client.commit(put("/t/a", number(n)), remove("/t/z"), remove("/none")))
                .isInstanceOf(NotFoundException.class),
        n -> {
          assertThat(valueOf(reader.get("/t/a"))).isZero();
          assertThat(valueOf(reader.lookup("/t/a").content())).isZero();
          assertThat(reader.lookup("/t/z")).isNotNull();
        });
  }

  @Test
  void aNodeThatIsMovedIsAlwaysInOnePlace() throws Exception {
    client.commit(create("/d/x", NodeType.DIRECTORY), create("/d/y/f", NodeType.FILE));
    race(
        n -> client.commit(n % 2 == 1 ? move("/d/y/f", "/d/x/f") : move("/d/x/f", "/d/y/f")),
        n ->
            assertThat(reader.list("/d", "", true, 10).entries())
                .extracting(entry -> entry.info().childCount())
                .containsExactlyInAnyOrder(0L, 1L));
  }

  @Test
  void aPageShowsOneMomentOfSingleChanges() throws Exception {
    race(
        n -> {
          client.commit(put("/t/a", number(n)));
          client.commit(put("/t/z", number(n)));
        },
        n -> {
          List<Integer> values = listedValues();
          assertThat(values.get(0) - values.get(1)).isBetween(0, 1);
        });
  }

  @Test
  void aReaderInsideARemovedTableDoesNotSeeItEmptied() throws Exception {
    race(
        n -> {
          client.commit(remove("/t"));
          client.commit(create("/t", NodeType.TABLE), put("/t/a", number(n)));
        },
        n -> {
          try {
            assertThat(reader.get("/t/a")).isNotNull();
          } catch (NotFoundException e) {
            assertThat(e).hasMessageStartingWith("'/t' does not exist");
          }
        });
  }

  @Test
  void aPageOfARemovedTableIsWholeOrNotFound() throws Exception {
    List<Change> refill = new ArrayList<>(List.of(create("/u", NodeType.TABLE)));
    IntStream.range(0, 30).forEach(i -> refill.add(put("/u/" + i, number(i))));
    race(
        n ->
            client.commit(n % 2 == 1 ? refill.toArray(Change[]::new) : new Change[] {remove("/u")}),
        n -> {
          try {
            assertThat(reader.list("/u", "", true, 100).entries()).hasSize(30);
          } catch (NotFoundException e) {
            assertThat(e).hasMessage("'/u' does not exist");
          }
        });
  }

  private void race(Round change, Round look) throws Exception {
    AtomicInteger unfinished = new AtomicInteger(2);
    ExecutorService threads = Executors.newFixedThreadPool(2);
    try {
      List<Callable<Void>> sides =
          List.of(() -> repeat(change, unfinished), () -> repeat(look, unfinished));
      for (Future<Void> side : threads.invokeAll(sides)) {
        side.get();
      }
    } finally {
      threads.shutdownNow();
    }
  }

  private static Void repeat(Round round, AtomicInteger unfinished) throws MayflyException {
    try {
      for (int n = 1; unfinished.get() > 0; n++) {
        round.run(n);
        if (n == ROUNDS) {
          unfinished.decrementAndGet();
        }
      }
      return null;
    } finally {
      unfinished.set(0);
    }
  }

  private List<Integer> listedValues() throws MayflyException {
    return reader.list("/t", "", true, 10).entries().stream()
        .map(entry -> valueOf(entry.content()))
        .toList();
  }

  private static byte[] number(int value) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(value).array();
  }

  private static int valueOf(Content content) {
    return ByteBuffer.wrap(content.inline().bytes()).getInt();
  }
}
