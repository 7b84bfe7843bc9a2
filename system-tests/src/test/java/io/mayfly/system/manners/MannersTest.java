package io.mayfly.system.manners;

import static io.mayfly.testing.Guest.scaled;
import static io.mayfly.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import io.mayfly.testing.Child;
import io.mayfly.testing.Guest;
import io.mayfly.testing.OnEachPath;
import io.mayfly.testing.WithStore;
import java.io.IOException;
import java.util.List;

/** The client as a guest in somebody else's program. */
class MannersTest extends WithStore {
  @OnEachPath
  void connectingAndClosingLeavesNothingBehindAtEitherEnd(TransportKind path) throws Exception {
    start(MIB, MIB);
    Child client =
        store.spawnClient(
            path,
            List.of("-XX:MaxDirectMemorySize=16m", "-XX:+DisableExplicitGC"),
            CyclingProgram.class,
            "" + scaled(1000, 10));
    client.awaitLine("closed");
    eventually(() -> assertThat(Holdings.of(client.pid()).threads()).isEmpty());
    Holdings clientBefore = Holdings.of(client.pid());
    Holdings serversBefore = Holdings.of(ProcessHandle.current().pid());

    client.proceed();
    client.awaitLine("closed");
    eventually(
        () -> {
          Holdings after = Holdings.of(client.pid());
          assertThat(after.threads()).isEmpty();
          assertThat(after.mappings()).isZero();
          assertThat(after.descriptors()).isLessThanOrEqualTo(clientBefore.descriptors());
          Holdings servers = Holdings.of(ProcessHandle.current().pid());
          assertThat(servers.mappings()).isLessThanOrEqualTo(serversBefore.mappings());
          assertThat(servers.descriptors()).isLessThanOrEqualTo(serversBefore.descriptors());
        });
    assertThat(store.connect(path).status().clientCount()).isEqualTo(1);
    store.emptyAndCheckForLeaks();
  }

  @OnEachPath
  void aFileMuchLargerThanTheClientsMemoryGoesThroughIt(TransportKind path) throws Exception {
    int mebibytes = scaled(320, 48);
    start(16 * MIB, (long) mebibytes * MIB);
    List<String> small =
        List.of("-Xmx" + scaled(16, 12) + "m", "-XX:MaxDirectMemorySize=" + scaled(16, 12) + "m");
    store.spawnClient(path, small, LargeFileProgram.class, "" + mebibytes).awaitSuccess();
    assertThat(store.usedBytes()).isGreaterThan((long) mebibytes * MIB);
    store.emptyAndCheckForLeaks();
  }

  private void start(long dramBytes, long flashBytes) throws IOException {
    store.startNamenode().startDatanode(Backend.DRAM, dramBytes);
    store.startDatanode(Guest.flash(), flashBytes);
  }
}
