package io.mayfly.system.faults;

import static io.mayfly.CreateOptions.defaults;
import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.assertContent;
import static io.mayfly.testing.Bytes.concat;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Guest.scaled;
import static io.mayfly.testing.Waiting.inParallel;
import static java.nio.ByteBuffer.wrap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.Bag;
import io.mayfly.Mayfly;
import io.mayfly.NodeInputStream;
import io.mayfly.NodeOutputStream;
import io.mayfly.NodeReader;
import io.mayfly.NodeStatus;
import io.mayfly.Table;
import io.mayfly.error.DataDeletedException;
import io.mayfly.error.StoreFullException;
import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import io.mayfly.testing.OnEachPath;
import io.mayfly.testing.OnEachPathAndBackend;
import io.mayfly.testing.WithStore;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicInteger;

/** A store that is full, and space that is reused under a reader. */
class SpaceTest extends WithStore {
  private static final int CAPACITY = 2 * MIB;

  @OnEachPath
  void aFullStoreRefusesEveryKindOfWriteAndKeepsWhatItHas(TransportKind path) throws IOException {
    Mayfly client = start(path, Backend.FLASH_FILE);
    byte[] kept = random(1, MIB / 2);
    byte[] tooMuch = new byte[CAPACITY];
    Table table = client.createTable("/t");
    table.put("key", kept);
    assertThatThrownBy(() -> client.writeFile("/f", tooMuch))
        .isInstanceOf(StoreFullException.class)
        .hasMessageContainingAll("/f", "remove some data");
    assertThrows(StoreFullException.class, () -> table.put("key", tooMuch));
    assertThrows(StoreFullException.class, () -> client.update("/t/key", 1, wrap(tooMuch)));
    assertThrows(
        StoreFullException.class,
        client
                .batch()
                .writeFile("/a", wrap(kept), defaults())
                .writeFile("/f", wrap(tooMuch), defaults())
            ::commit);
    NodeOutputStream out = client.createFile("/stream");
    out.write(kept);
    out.flush();
    assertThrows(StoreFullException.class, () -> out.write(tooMuch));
    assertThrows(StoreFullException.class, out::close);

    assertThat(client.list("/").toList())
        .extracting(NodeStatus::name)
        .containsExactly("stream", "t");
    assertContent(client, "/t/key", kept);
    assertContent(client, "/stream", kept);
    store.awaitUsedBytes(MIB);
    client.writeFile("/rest", new byte[MIB]);
    table.put("small", new byte[100]);
    store.emptyAndCheckForLeaks();
  }

  @OnEachPath
  void spaceFreedByManySmallFilesServesOneLargeOne(TransportKind path) throws IOException {
    Mayfly client = start(path, Backend.DRAM);
    int files = scaled(256, 32);
    for (int i = 0; i < files; i++) {
      client.writeFile("/" + i, random(i, CAPACITY / files));
    }
    for (int i = 0; i < files; i += 2) {
      client.remove("/" + i);
    }
    client.writeFile("/large", random(-1, CAPACITY / 2));
    assertContent(client, "/large", random(-1, CAPACITY / 2));
    for (int i = 1; i < files; i += 2) {
      assertContent(client, "/" + i, random(i, CAPACITY / files));
    }
    store.emptyAndCheckForLeaks();
  }

  @OnEachPath
  void aReaderWhoseSpaceWasReusedIsToldSo(TransportKind path) throws IOException {
    Mayfly client = start(path, Backend.DRAM);
    Bag bag = client.createBag("/bag");
    client.writeFile("/bag/f", random(1, CAPACITY));
    try (NodeReader in = client.read("/bag/f");
        NodeInputStream all = bag.read()) {
      client.remove("/bag/f");
      // The same name and bytes, so that only the extent's id tells them apart.
      client.writeFile("/bag/f", random(1, CAPACITY));
      assertThrows(DataDeletedException.class, in::read);
      assertThrows(DataDeletedException.class, () -> in.read(MIB, ByteBuffer.allocate(MIB)));
      assertThrows(DataDeletedException.class, all::readAllBytes);
    }
    store.emptyAndCheckForLeaks();
  }

  @OnEachPathAndBackend
  void aReaderThatRacesReuseGetsItsOwnBytesOrNone(TransportKind path, Backend backend)
      throws Exception {
    Mayfly writer = start(path, backend);
    Mayfly reader = store.connect(path);
    int length = 200_001;
    writer.writeFile("/f", wrap(random(0, length)), defaults().attribute("seed", "0"));
    AtomicInteger reads = new AtomicInteger(scaled(300, 20));
    inParallel(
        3,
        thread -> {
          for (int round = 1; reads.get() > 0; round++) {
            if (thread == 0) {
              writer.writeFile(
                  "/f",
                  wrap(random(round, length)),
                  defaults().attribute("seed", "" + round).replace());
              continue;
            }
            try (NodeReader in = reader.read("/f")) {
              byte[] own = random(Integer.parseInt(in.status().attributes().get("seed")), length);
              assertBytes(concat(in.readNBytes(thread == 1 ? 0 : 1000), in.readAllBytes()), own);
            } catch (DataDeletedException e) {
              assertThat(e).hasMessageContaining("/f");
            }
            reads.decrementAndGet();
          }
        });
    store.emptyAndCheckForLeaks();
  }

  private Mayfly start(TransportKind path, Backend backend) throws IOException {
    store.startNamenode().startDatanode(backend, CAPACITY);
    return store.connect(path);
  }
}
