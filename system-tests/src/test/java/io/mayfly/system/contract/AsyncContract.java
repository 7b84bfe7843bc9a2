package io.mayfly.system.contract;

import static io.mayfly.CreateOptions.defaults;
import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.assertContent;
import static io.mayfly.testing.Bytes.contentOf;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Bytes.slice;
import static io.mayfly.testing.Guest.scaled;
import static io.mayfly.testing.Waiting.assertFailsWith;
import static io.mayfly.testing.Waiting.eventually;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.Bag;
import io.mayfly.NodeInputStream;
import io.mayfly.NodeOutputStream;
import io.mayfly.NodeReader;
import io.mayfly.NodeStatus;
import io.mayfly.NodeView;
import io.mayfly.Owner;
import io.mayfly.ReadRange;
import io.mayfly.Table;
import io.mayfly.error.BadPathException;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.ConflictException;
import io.mayfly.error.NotFoundException;
import io.mayfly.testing.Waiting;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The {@code Async} twins. */
interface AsyncContract extends Fixture {
  @Test
  default void namespaceCallsHaveTwins() throws Exception {
    done(client().createDirectoryAsync("/d", defaults()));
    assertThat(done(client().createTableAsync("/d/t", defaults())).path()).isEqualTo("/d/t");
    assertThat(done(client().createBagAsync("/d/b", defaults())).path()).isEqualTo("/d/b");
    long written = done(client().writeFileAsync("/d/f", wrap(random(1, 10_000)), defaults()));
    assertThat(done(client().statAsync("/d/f")).version()).isEqualTo(written);
    long updated = done(client().updateAsync("/d/f", 0, wrap(random(2, 100))));
    assertThat(done(client().lookupAsync("/d/f")).orElseThrow().version()).isEqualTo(updated);
    done(client().truncateAsync("/d/f", 100));
    done(client().moveAsync("/d/f", "/g"));
    assertContent(client(), "/g", random(2, 100));
    assertThat(done(done(client().listAsync("/d", "c")).nextPageAsync()))
        .extracting(NodeStatus::name)
        .containsExactly("t");
    Owner owner = done(client().openOwnerAsync(Duration.ofMinutes(5)));
    assertThat(
            done(client().batch().createBag("/owned", defaults().owner(owner.id())).commitAsync()))
        .hasSize(1);
    assertThat(
            done(client().transportAsync(done(client().statusAsync()).datanodes().get(0))).kind())
        .isEqualTo(path());
    done(owner.closeAsync());
    done(client().removeAsync("/g"));
    done(client().removeRecursivelyAsync("/d"));
    eventually(() -> assertThat(names("/")).isEmpty());
  }

  @Test
  default void tableCallsHaveTwins() throws Exception {
    Table table = client().createTable("/t");
    for (int size : new int[] {10, 100_000}) {
      long version = done(table.putAsync("key", wrap(random(1, size))));
      assertBytes(done(table.getAsync("key")).orElseThrow(), random(1, size));
      long next = done(table.putIfVersionAsync("key", wrap(random(2, size)), version));
      assertFailsWith(
          ConflictException.class, table.putIfVersionAsync("key", wrap(new byte[size]), version));
      assertThat(done(table.getVersionedAsync("key")).orElseThrow().version()).isEqualTo(next);
      ByteBuffer into = ByteBuffer.allocateDirect(size);
      assertThat(done(table.getAsync("key", into))).isEqualTo(size);
      assertBytes(contentOf(into.flip()), random(2, size));
      try (NodeOutputStream out = done(table.writeAsync("key", defaults()))) {
        out.write(random(3, size));
      }
      try (NodeReader in = done(table.readAsync("key"))) {
        assertBytes(in.readAllBytes(), random(3, size));
      }
      assertThat(done(table.removeAsync("key"))).isTrue();
      assertThat(done(table.getAsync("key"))).isEmpty();
    }
  }

  @Test
  default void streamCallsHaveTwinsThatKeepTheirOrder() throws Exception {
    Bag bag = client().createBag("/bag");
    byte[] bytes = random(1, 300_000);
    NodeOutputStream out = done(bag.createFileAsync("a", defaults()));
    List<CompletableFuture<?>> calls =
        List.of(
            out.writeAsync(wrap(bytes, 0, 100_000)),
            out.flushAsync(),
            out.writeAsync(wrap(bytes, 100_000, 7)),
            out.closeAsync());
    done(CompletableFuture.allOf(calls.toArray(CompletableFuture[]::new)));
    try (NodeOutputStream more = done(client().appendAsync("/bag/a"))) {
      more.write(bytes, 100_007, 199_993);
    }
    done(client().createFileAsync("/bag/b", defaults())).close();
    try (NodeReader in = done(client().readAsync("/bag/a"));
        NodeInputStream all = done(bag.readAsync())) {
      for (NodeInputStream stream : List.of(in, all)) {
        ByteBuffer into = ByteBuffer.allocate(bytes.length);
        CompletableFuture<Integer> first = stream.readAsync(into.slice(0, 200_000));
        assertThat(stream.read(into.slice(200_000, 100_000))).isEqualTo(100_000);
        assertThat(first).isCompletedWithValue(200_000);
        assertBytes(into.array(), bytes);
      }
      ByteBuffer into = ByteBuffer.allocate(20);
      assertThat(done(in.readAsync(100_000, into.slice(0, 10)))).isEqualTo(10);
      done(in.readVectoredAsync(List.of(new ReadRange(100_010, into.slice(10, 10)))));
      assertBytes(into.array(), slice(bytes, 100_000, 20));
      assertThat(done(in.locationsAsync(0, 1))).hasSize(1);
      try (NodeView view = done(in.viewAsync(5, 200_000))) {
        assertBytes(contentOf(view), slice(bytes, 5, 200_000));
      }
    }
  }

  @Test
  default void failuresArriveInTheFutureAndCancellingDoesNothing() throws Exception {
    assertFailsWith(BadPathException.class, client().statAsync("bad"));
    assertFailsWith(BadPathException.class, client().createFileAsync("bad", defaults()));
    assertFailsWith(BadPathException.class, client().table("/t").getAsync("a/b"));
    assertFailsWith(NotFoundException.class, client().readAsync("/none"));
    assertFailsWith(
        NotFoundException.class,
        client().writeFileAsync("/no/f", wrap(new byte[10_000]), defaults()));
    assertFailsWith(BadRequestException.class, client().truncateAsync("/none", -1));
    CompletableFuture<Long> write =
        client().writeFileAsync("/f", wrap(random(1, 100_000)), defaults());
    assertThat(write.cancel(true)).isFalse();
    done(write);
    assertContent(client(), "/f", random(1, 100_000));
  }

  @Test
  default void aFloodWaitsForRoom() throws Exception {
    Table table = client().createTable("/t");
    int count = scaled(3000, 300);
    IntFunction<byte[]> value = i -> random(i, i % 10 == 0 ? 9000 : 20);
    for (CompletableFuture<Long> put :
        IntStream.range(0, count)
            .mapToObj(i -> table.putAsync("k" + i, wrap(value.apply(i))))
            .toList()) {
      done(put);
    }
    List<CompletableFuture<Optional<byte[]>>> gets =
        IntStream.range(0, count).mapToObj(i -> table.getAsync("k" + i)).toList();
    for (int i = 0; i < count; i++) {
      assertBytes(done(gets.get(i)).orElseThrow(), value.apply(i));
    }
  }

  @Test
  default void callbacksMayMakeCallsEvenPastTheLimit() throws Exception {
    Table table = client().createTable("/t");
    IntFunction<CompletableFuture<Void>> chain =
        i -> {
          byte[] value = random(i, i % 10 == 0 ? 9000 : 20);
          return table
              .putAsync("k" + i, wrap(value))
              .thenCompose(version -> table.getAsync("k" + i))
              .thenAccept(found -> assertBytes(found.orElseThrow(), value));
        };
    int count = scaled(1000, 200);
    done(
        client()
            .writeFileAsync("/first", wrap(new byte[MIB]), defaults())
            .thenCompose(
                version ->
                    CompletableFuture.allOf(
                        IntStream.range(0, count)
                            .mapToObj(chain)
                            .toArray(CompletableFuture[]::new))));
    assertThat(client().stat("/t").childCount()).isEqualTo(count);
    long children =
        done(
            client()
                .statusAsync()
                .thenApply(status -> client().statAsync("/t").join().childCount()));
    assertThat(children).isEqualTo(count);
  }

  /** Unlike {@code join}, this leaves the work to the client's own threads. */
  private static <T> T done(CompletableFuture<T> future) throws Exception {
    return future.get(Waiting.PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }
}
