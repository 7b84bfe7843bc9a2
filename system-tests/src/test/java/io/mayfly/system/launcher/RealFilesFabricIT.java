package io.mayfly.system.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.core.internal.Chunks;
import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import io.mayfly.testing.Launcher;
import io.mayfly.testing.WithStore;
import io.mayfly.transport.rdma.testing.Fabric;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A real file over RDMA, through the launcher, with its flash part on the NVMe-oF target. */
@Tag("fabric")
class RealFilesFabricIT extends WithStore {
  /** The largest packet that RoCE has. */
  private static final int PACKET_BYTES = 4 * KIB;

  @Test
  void comesBackWithTheSameDigestAndCrossesTheDevice() throws Exception {
    Launcher mayfly = new Launcher(store);
    mayfly.startStore("namenode");
    mayfly.startDatanode("dram", "--size", "64m");
    Backend.eraseTarget(store.settings());
    mayfly.startDatanode(
        "nvmef", "--target", Fabric.nvmeAddress().toString(), "--nqn", Fabric.nqn(), "--overwrite");
    long size = Files.size(Digests.LARGE_FILE);
    Path back = store.folder().resolve("modules");

    long start = Fabric.counter("sent_pkts");
    mayfly.run(TransportKind.RDMA, "put", Digests.LARGE_FILE.toString(), "/in/modules");
    long written = Fabric.counter("sent_pkts");
    mayfly.run(TransportKind.RDMA, "get", "/in/modules", back.toString());
    long read = Fabric.counter("sent_pkts");
    System.out.printf(
        "counted %d bytes: %d packets in, %d out%n", size, written - start, read - written);

    assertThat(List.of(written - start, read - written))
        .allMatch(packets -> packets >= size / PACKET_BYTES);
    assertThat(store.usedBytes("flash")).isEqualTo(Chunks.ceil(size) - 64 * MIB);
    assertThat(Digests.ofFile(back)).isEqualTo(Digests.ofFile(Digests.LARGE_FILE));
    mayfly.run(TransportKind.RDMA, "rm", "-r", "/in");
    store.awaitUsedBytes(0);
  }
}
