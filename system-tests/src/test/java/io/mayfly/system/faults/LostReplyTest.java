package io.mayfly.system.faults;

import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.contentOf;
import static io.mayfly.testing.Bytes.random;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.Mayfly;
import io.mayfly.NodeOutputStream;
import io.mayfly.NodeReader;
import io.mayfly.NodeView;
import io.mayfly.Table;
import io.mayfly.core.internal.Address;
import io.mayfly.error.NotFoundException;
import io.mayfly.error.UnavailableException;
import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import io.mayfly.testing.Waiting;
import io.mayfly.testing.WithStore;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Changes whose replies are lost with their connections. */
class LostReplyTest extends WithStore {
  @Test
  void oneWhoseLeaseEndsBeforeItIsRepeatedIsNotCalledAFailure() throws IOException {
    store.set("mayfly.lease", "3s").startNamenode().startDatanode(Backend.DRAM, 4 * MIB);
    CuttingProxy proxy = store.own(new CuttingProxy(Address.parse(store.address())));
    Mayfly observer = store.connect(TransportKind.TCP);
    NodeOutputStream out =
        store.connect(TransportKind.TCP, Map.of("mayfly.server", proxy.address())).createFile("/f");
    out.write(random(1, 10));

    proxy.setRefusing(true);
    CompletableFuture<Void> closing = out.closeAsync();
    Waiting.eventually(() -> assertThat(observer.status().clientCount()).isOne());
    proxy.setRefusing(false);

    Waiting.assertFailsWith(UnavailableException.class, closing);
    assertThat(observer.stat("/f").length()).isEqualTo(10);
  }

  @Test
  void eachTakesEffectOnce() throws IOException {
    store.startNamenode().startDatanode(Backend.DRAM, 4 * MIB);
    CuttingProxy proxy = store.own(new CuttingProxy(Address.parse(store.address())));
    Mayfly client = store.connect(TransportKind.TCP, Map.of("mayfly.server", proxy.address()));

    // Each of these would fail, or give another answer, if it were applied again.
    Table table = client.createTable("/t");
    long version = table.putIfVersion("key", wrap(random(1, 10)), Mayfly.ABSENT);
    long next = table.putIfVersionAsync("key", wrap(random(2, 50_000)), version).join();
    assertThat(client.stat("/t/key").version()).isEqualTo(next);
    assertThat(table.remove("key")).isTrue();
    byte[] bytes = random(3, MIB);
    try (NodeOutputStream out = client.createFile("/f")) {
      for (int at = 0; at < MIB; at += MIB / 4) {
        out.write(bytes, at, MIB / 4);
        out.flush();
      }
    }
    client.move("/f", "/g");
    assertThrows(NotFoundException.class, () -> client.remove("/f"));
    try (NodeReader in = client.read("/g");
        NodeView view = in.view(0, in.length())) {
      assertBytes(contentOf(view), bytes);
    }

    assertThat(proxy.cuts()).isGreaterThanOrEqualTo(15);
    store.awaitUsedBytes(MIB);
    store.emptyAndCheckForLeaks();
  }
}
