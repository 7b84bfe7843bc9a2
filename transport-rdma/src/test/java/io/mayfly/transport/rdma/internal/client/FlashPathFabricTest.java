package io.mayfly.transport.rdma.internal.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.mayfly.error.LeaseExpiredException;
import io.mayfly.error.UnavailableException;
import io.mayfly.transport.internal.Role;
import io.mayfly.transport.internal.data.DatanodeLink;
import io.mayfly.transport.internal.server.Server;
import io.mayfly.transport.internal.spi.Exposure;
import io.mayfly.transport.rdma.internal.nvme.NvmeOptions;
import io.mayfly.transport.rdma.internal.nvme.NvmeTarget;
import io.mayfly.transport.rdma.testing.Fabric;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("fabric")
class FlashPathFabricTest extends DirectPathContract {
  private static final long DATA_OFFSET = 1 << 20;

  @Override
  ExposingService newService() {
    return new ExposingService(false, namespace(Fabric.nqn()));
  }

  private static Exposure.NvmeNamespace namespace(String nqn) {
    return new Exposure.NvmeNamespace(
        Fabric.host(), Fabric.nvmeAddress().port(), nqn, 1, DATA_OFFSET);
  }

  @Override
  ByteBuffer stored(int address, int length) throws IOException {
    NvmeOptions options = NvmeOptions.of(Fabric.nvmeAddress(), Fabric.nqn(), Fabric.settings());
    try (NvmeTarget target = NvmeTarget.connect(options, () -> true)) {
      ByteBuffer bytes = ByteBuffer.allocate(length);
      target.read(DATA_OFFSET + address, bytes);
      return bytes;
    }
  }

  @Test
  void writesStopWithTheLease() throws IOException {
    write(0, 8192).await();
    leaseHeld.set(false);
    assertThatThrownBy(() -> path.write(0, ByteBuffer.allocate(8192), new byte[8]))
        .isInstanceOf(LeaseExpiredException.class);
    new Read(0, 8192).check();
  }

  @Test
  void anIdleClientThatIsCutOffFallsSilentAndWritesNoMore() throws Exception {
    write(0, 8192).await();
    service.attached.take().disconnect();
    // The device's own, this client's three, and no longer the target's two or the datanode's.
    await().atMost(PATIENCE).until(() -> Fabric.deviceResources("qp") <= 1 + 3);
    assertThatThrownBy(() -> path.write(0, ByteBuffer.allocate(8192), new byte[8]))
        .isInstanceOf(UnavailableException.class);
    assertThat(stored(0, 8192)).isEqualTo(ByteBuffer.wrap(random(0, 8192)));
  }

  @Test
  void carriesOnWhenTheTargetRestarts() throws IOException {
    write(0, 8192).await();
    Fabric.stopNvmeTarget();
    Fabric.startNvmeTarget();
    new Read(0, 8192).check();
  }

  @Test
  void goesThroughTheDatanodeForALocalFileOrATargetThatRefuses() throws IOException {
    assertThat(path).isInstanceOf(FlashPath.class);
    for (Exposure.NvmeNamespace target : Arrays.asList(null, namespace(Fabric.nqn() + "-not"))) {
      try (Server other =
              Server.start(
                  Role.DATANODE, Fabric.settings(), 0, new ExposingService(false, target));
          DatanodeLink served = open(other)) {
        assertThat(served.data().getClass().getSimpleName()).isEqualTo("ServedDataPath");
      }
    }
  }
}
