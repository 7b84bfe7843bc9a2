package io.mayfly.system.faults;

import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.assertContent;
import static io.mayfly.testing.Bytes.contentOf;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Waiting.assertFailsWith;
import static io.mayfly.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.Mayfly;
import io.mayfly.NodeOutputStream;
import io.mayfly.core.internal.Chunks;
import io.mayfly.error.DataLostException;
import io.mayfly.error.DeadlineExceededException;
import io.mayfly.error.StoreFullException;
import io.mayfly.model.DatanodeStatus;
import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import io.mayfly.testing.Child;
import io.mayfly.testing.OnEachPath;
import io.mayfly.testing.Waiting;
import io.mayfly.testing.WithStore;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Servers that stop answering, and then resume. */
class StalledServerTest extends WithStore {
  private static final Map<String, String> IMPATIENT = Map.of("mayfly.timeout", "1s");

  private final byte[] bytes = random(1, 200_000);

  @OnEachPath
  void callsToAStalledNamenodeTimeOutAndLaterWork(TransportKind path) throws Exception {
    Child namenode = store.spawnNamenode();
    store.startDatanode(Backend.DRAM, 4 * MIB);
    Mayfly patient = store.connect(path);
    patient.writeFile("/f", bytes);
    Mayfly client = Waiting.onceAvailable(() -> store.connect(path, IMPATIENT));
    NodeOutputStream out = patient.createFile("/open");
    out.write(bytes);

    namenode.pause();
    CompletableFuture<Void> closing = out.closeAsync();
    assertThatThrownBy(() -> client.writeFile("/late", bytes))
        .isInstanceOf(DeadlineExceededException.class)
        .hasMessageContaining(store.address());
    assertFailsWith(DeadlineExceededException.class, client.statAsync("/f"));
    assertThrows(DeadlineExceededException.class, () -> store.connect(path, IMPATIENT));
    namenode.resume();

    closing.join();
    assertBytes(Waiting.onceAvailable(() -> contentOf(client, "/open")), bytes);
    assertThat(patient.lookup("/late")).isEmpty();
    store.emptyAndCheckForLeaks();
  }

  @ParameterizedTest
  @CsvSource({"SHM, FLASH_FILE", "TCP, DRAM"})
  void transfersThroughAStalledDatanodeTimeOutAndLaterWork(TransportKind path, Backend backend)
      throws Exception {
    Child datanode = store.startNamenode().spawnDatanode(backend, MIB);
    Mayfly patient = store.connect(path);
    patient.writeFile("/f", bytes);
    Mayfly client = Waiting.onceAvailable(() -> store.connect(path, IMPATIENT));
    Waiting.onceAvailable(() -> contentOf(client, "/f"));

    datanode.pause();
    assertThrows(
        DeadlineExceededException.class, () -> client.writeFile("/late", random(2, 50_000)));
    assertThrows(DeadlineExceededException.class, () -> contentOf(client, "/f"));
    assertThat(patient.lookup("/late")).isEmpty();
    assertThat(store.usedBytes())
        .as("with the space of a write that may yet land")
        .isGreaterThan(Chunks.ceil(bytes.length));
    datanode.resume();

    store.awaitUsedBytes(Chunks.ceil(bytes.length));
    assertBytes(Waiting.onceAvailable(() -> contentOf(client, "/f")), bytes);
    store.emptyAndCheckForLeaks();
  }

  @Test
  void aDatanodeThatMissesItsHeartbeatsIsDeadUntilItReturns() throws Exception {
    Child datanode =
        store
            .set("mayfly.heartbeat.timeout", "4s")
            .startNamenode()
            .spawnDatanode(Backend.DRAM, MIB);
    Mayfly client = store.connect(TransportKind.TCP);
    client.writeFile("/f", bytes);

    datanode.pause();
    eventually(() -> assertThat(client.status().datanodes()).noneMatch(DatanodeStatus::alive));
    assertThrows(DataLostException.class, () -> contentOf(client, "/f"));
    assertThrows(StoreFullException.class, () -> client.writeFile("/g", bytes));
    datanode.resume();

    eventually(() -> assertThat(client.status().datanodes()).anyMatch(DatanodeStatus::alive));
    client.writeFile("/g", bytes);
    assertContent(client, "/f", bytes);
    store.emptyAndCheckForLeaks();
  }
}
