package io.mayfly.datanode.nvmef;

import static io.mayfly.datanode.testing.TestStore.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.settings.NamenodeSettings;
import io.mayfly.core.internal.settings.ServerSettings;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.datanode.Datanode;
import io.mayfly.datanode.testing.Sample;
import io.mayfly.datanode.testing.TestStore;
import io.mayfly.transport.internal.data.DatanodeLink;
import io.mayfly.transport.rdma.internal.nvme.NvmeTarget;
import io.mayfly.transport.rdma.testing.Fabric;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** RDMA clients, which the datanode cannot cut off from the target. */
@Tag("fabric")
class DirectWritersFabricTest {
  private static final Duration LEASE = Duration.ofSeconds(6);

  private TestStore store;
  private Datanode datanode;

  @BeforeEach
  void startStore() throws IOException {
    Namespace.makeBlank();
    store =
        new TestStore(
            Settings.DEFAULTS
                .with(ServerSettings.BIND, Fabric.host())
                .with(NamenodeSettings.LEASE, LEASE));
    datanode = Namespace.start(store.settings(), false);
  }

  @AfterEach
  void stopStore() {
    Closeables.closeQuietly(datanode, store);
  }

  private static void assertGraceHasPassedSince(long startNs) {
    assertThat(Duration.ofNanos(System.nanoTime() - startNs))
        .isGreaterThan(LEASE.plus(NvmeTarget.CUT_OFF_TIME));
  }

  @Test
  void directAndServedClientsShareBytesAndSums() throws IOException {
    DatanodeLink direct = store.attach("rdma", 1, 1);
    DatanodeLink served = store.attach("tcp", 2, 1);
    Sample first = Sample.at(0, 70_001, 1);
    Sample last = Sample.at(store.datanode().capacityBytes() - 8192, 4097, 2);
    first.write(direct);
    last.write(served);
    first.check(served);
    last.check(direct);
  }

  @Test
  void fenceWaitsOutTheGraceOfAConnectionThatHasEnded() throws IOException {
    long session = store.openSession();
    DatanodeLink direct = store.attach("rdma", session, 1);
    long endedNs = System.nanoTime();
    direct.close();

    store.fence(session, 1);
    eventually().until(() -> store.usedBytes() == 0);
    assertGraceHasPassedSince(endedNs);
  }

  @Test
  void nextIncarnationWaitsOutTheGrace() throws IOException {
    store.attach("rdma", 1, 1);
    long restartNs = System.nanoTime();
    store.restartNamenode();

    assertThat(store.datanode().usedBytes()).isZero();
    assertGraceHasPassedSince(restartNs);
  }

  @Test
  void successorWaitsOutTheGraceEvenAfterACleanClose() throws IOException {
    store.attach("rdma", 1, 1);
    long closeNs = System.nanoTime();
    datanode.close();

    datanode = Namespace.start(store.settings(), false);
    assertGraceHasPassedSince(closeNs);
  }
}
