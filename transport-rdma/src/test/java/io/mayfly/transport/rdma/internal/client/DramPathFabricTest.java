package io.mayfly.transport.rdma.internal.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mayfly.core.internal.Limits;
import io.mayfly.error.UnavailableException;
import io.mayfly.transport.internal.Role;
import io.mayfly.transport.internal.server.Server;
import io.mayfly.transport.rdma.testing.Fabric;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("fabric")
class DramPathFabricTest extends DirectPathContract {
  @Override
  ExposingService newService() {
    return new ExposingService(true, null);
  }

  @Override
  ByteBuffer stored(int address, int length) {
    return service.exposure().regions().get(0).data().slice(address, length);
  }

  @Test
  void reachesEveryRegionWithoutAnyMessage() throws IOException {
    long received = Fabric.counter("rdma_recvs");
    long address = Limits.MAX_REGION_BYTES + ExposingService.REGION_BYTES - 8192;
    write(address, 8192).await();
    new Read(address, 8192).check();
    assertThat(
            service
                .exposure()
                .regions()
                .get(1)
                .data()
                .position(ExposingService.REGION_BYTES - 8192))
        .isEqualTo(ByteBuffer.wrap(random(address, 8192)));
    assertThat(Fabric.counter("rdma_recvs")).isEqualTo(received);
  }

  @Test
  void aWriterIsCutOffBeforeTheHandlerHearsOfIt() throws Exception {
    CountDownLatch reused = new CountDownLatch(1);
    service.whenClosed =
        () -> {
          stored(0, 65_536).put(new byte[65_536]);
          reused.countDown();
        };
    write(0, 65_536).await();
    FutureTask<Void> writer =
        new FutureTask<>(
            () -> {
              while (true) {
                write(0, 65_536);
              }
            });
    new Thread(writer).start();
    service.attached.take().disconnect();
    assertThat(reused.await(1, TimeUnit.MINUTES)).isTrue();
    assertThatThrownBy(writer::get).cause().isInstanceOf(UnavailableException.class);
    assertThat(stored(0, 65_536)).isEqualTo(ByteBuffer.allocate(65_536));
  }

  @Test
  void aDatanodeThatCannotLockItsRegionsSaysWhy() throws IOException {
    assertThat(
            Fabric.outputOf(Fabric.withLockedMemory(6 << 20, Fabric.javaCommand(Datanode.class))))
        .contains("`ulimit -l` allows 6 MiB", "4 MiB more was needed", "LimitMEMLOCK")
        .hasLineCount(1);
  }

  static final class Datanode {
    public static void main(String[] arguments) throws IOException {
      try (Server server =
          Server.start(Role.DATANODE, Fabric.settings(), 0, new ExposingService(true, null))) {
        server.offers().forEach(offer -> System.out.print(offer.refusal()));
      }
    }
  }
}
