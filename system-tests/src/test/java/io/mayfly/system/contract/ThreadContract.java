package io.mayfly.system.contract;

import static io.mayfly.CreateOptions.defaults;
import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.assertContent;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Bytes.slice;
import static io.mayfly.testing.Guest.scaled;
import static io.mayfly.testing.Waiting.inParallel;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.NodeOutputStream;
import io.mayfly.NodeReader;
import io.mayfly.Table;
import io.mayfly.VersionedValue;
import io.mayfly.error.ConflictException;
import io.mayfly.model.TransportChoice;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Many threads on one client, and interrupts. */
interface ThreadContract extends Fixture {
  @Test
  default void threadsShareAClientAndAReader() throws Exception {
    byte[] shared = given("/shared", 300_000);
    try (NodeReader in = client().read("/shared")) {
      inParallel(
          scaled(16, 4),
          thread -> {
            Random dice = new Random(thread);
            for (int i = 0; i < scaled(20, 4); i++) {
              String file = "/" + thread + "-" + i;
              assertContent(client(), file, given(file, dice.nextInt(i % 2 == 0 ? 300_000 : 6000)));
              client().remove(file);
              int position = dice.nextInt(250_000);
              ByteBuffer into = ByteBuffer.allocate(1 + dice.nextInt(50_000));
              in.read(position, into);
              assertBytes(into.array(), slice(shared, position, into.capacity()));
            }
          });
    }
  }

  @Test
  default void conditionalPutsLoseNoIncrement() throws Exception {
    Table table = client().createTable("/t");
    table.put("count", new byte[Integer.BYTES]);
    int each = scaled(100, 8);
    inParallel(
        4,
        thread -> {
          for (int added = 0; added < each; ) {
            VersionedValue seen = table.getVersioned("count").orElseThrow();
            ByteBuffer next =
                ByteBuffer.allocate(Integer.BYTES).putInt(0, wrap(seen.bytes()).getInt() + 1);
            try {
              table.putIfVersion("count", next, seen.version());
              added++;
            } catch (ConflictException lostTheRace) {
              Thread.yield();
            }
          }
        });
    assertThat(wrap(table.get("count").orElseThrow()).getInt()).isEqualTo(4 * each);
  }

  @Test
  default void getsThatRacePutsSeeWholeValues() throws Exception {
    Table table = client().createTable("/t");
    List<byte[]> values =
        IntStream.range(0, 4)
            .mapToObj(i -> random(i, i == 3 ? 100 : scaled(MIB, 100_000) + i))
            .toList();
    table.put("key", values.get(0));
    inParallel(
        4,
        thread -> {
          for (int i = 0; i < scaled(60, 8); i++) {
            if (thread < 2) {
              table.put("key", values.get((i + thread) % 4));
            } else {
              byte[] found = table.get("key").orElseThrow();
              assertThat(values.stream().anyMatch(value -> Arrays.equals(value, found))).isTrue();
            }
          }
        });
  }

  @Test
  default void anInterruptedChangeChangesNothingAndKeepsTheFlag() throws IOException {
    NodeOutputStream out = client().createFile("/open", defaults().unpublished());
    out.write(new byte[100_000]);
    Thread.currentThread().interrupt();
    try {
      assertThrows(InterruptedIOException.class, () -> given("/small", 1));
      assertThrows(InterruptedIOException.class, () -> given("/large", 100_000));
      assertThrows(InterruptedIOException.class, out::close);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThrows(InterruptedIOException.class, out::close);
    assertThat(names("/")).isEmpty();
    store().awaitUsedBytes(0);
  }

  @Test
  default void interruptsAtAnyMomentHarmNobodyElse() throws Exception {
    byte[] bytes = given("/shared", scaled(MIB, 200_000));
    TransportChoice connection = client().transport();
    CompletableFuture<Thread> victim = new CompletableFuture<>();
    CountDownLatch working = new CountDownLatch(1);
    AtomicInteger interrupted = new AtomicInteger();
    inParallel(
        3,
        thread -> {
          if (thread == 0) {
            victim.complete(Thread.currentThread());
            try {
              for (int i = 0; interrupted.get() < scaled(100, 10); i++) {
                workThroughInterrupts(i, bytes, interrupted);
              }
            } finally {
              working.countDown();
            }
          } else if (thread == 1) {
            Random dice = new Random(1);
            while (!working.await(dice.nextInt(scaled(4000, 100_000)), TimeUnit.MICROSECONDS)) {
              victim.join().interrupt();
            }
          } else {
            while (working.getCount() > 0) {
              assertContent(client(), "/bystander", given("/bystander", 100_000));
              client().remove("/bystander");
            }
          }
        });
    assertThat(client().transport()).as("the connection").isSameAs(connection);
  }

  private void workThroughInterrupts(int round, byte[] bytes, AtomicInteger interrupted)
      throws IOException {
    boolean written = false;
    try {
      if (round % 2 == 0) {
        assertContent(client(), "/shared", bytes);
      }
      client().writeFile("/victim", bytes);
      written = true;
    } catch (InterruptedIOException e) {
      assertThat(Thread.interrupted()).as("the interrupt flag").isTrue();
      interrupted.incrementAndGet();
    }
    // Another thread looks, since this one may be interrupted again.
    CompletableFuture<Boolean> existed =
        CompletableFuture.supplyAsync(
            () ->
                client()
                    .removeAsync("/victim")
                    .handle((nothing, failure) -> failure == null)
                    .join(),
            task -> new Thread(task).start());
    assertThat(existed.join()).isEqualTo(written);
  }
}
