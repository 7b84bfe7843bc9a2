package io.mayfly.transport.rdma.internal.nvme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.mayfly.core.internal.Address;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.BadSettingException;
import io.mayfly.error.ClosedException;
import io.mayfly.error.DeadlineExceededException;
import io.mayfly.error.LeaseExpiredException;
import io.mayfly.error.UnavailableException;
import io.mayfly.transport.rdma.testing.Fabric;
import io.mayfly.transport.rdma.testing.Footprint;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("fabric")
class NvmeTargetFabricTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  @AfterEach
  void restoreTarget() throws IOException {
    Fabric.startNvmeTarget();
  }

  @Test
  void readsBackWhatItWroteThroughTheDevice() throws IOException {
    try (NvmeTarget target = connect()) {
      assertThat(target.sizeBytes()).isEqualTo(1L << 30);
      assertThat(target.blockBytes()).isEqualTo(512);
      long packets = Fabric.counter("sent_pkts");
      for (int length : new int[] {1, 512, 4097, NvmeOptions.BUFFER_BYTES, (2 << 20) + 3}) {
        ByteBuffer written = random(length);
        target.write(8192, written);
        ByteBuffer read = ByteBuffer.allocateDirect(length);
        target.read(8192, read);
        assertThat(read).isEqualTo(written).matches(buffer -> buffer.remaining() == length);
      }
      target.flush();
      assertThat(Fabric.counter("sent_pkts") - packets).isGreaterThan(2 * (2 << 20) / 4096);
    }
  }

  @Test
  void readsFromAnyOffsetAndPadsWritesWithZeros() throws IOException {
    try (NvmeTarget target = connect()) {
      ByteBuffer written = random(300_000);
      target.write(0, written);
      ByteBuffer read = ByteBuffer.allocate(200_010).position(10);
      target.read(777, read);
      assertThat(read).isEqualTo(written.slice(777, 200_000));

      target.write(0, written.slice(0, 5));
      ByteBuffer blocks = ByteBuffer.allocate(1024);
      target.read(0, blocks);
      assertThat(blocks.slice(5, 507)).isEqualTo(ByteBuffer.allocate(507));
      assertThat(blocks.slice(512, 512)).isEqualTo(written.slice(512, 512));
    }
  }

  @Test
  void servesManyThreadsAndFuturesAtOnce() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try (NvmeTarget target = connect()) {
      List<CompletableFuture<Void>> writes = new ArrayList<>();
      for (int i = 0; i < 100; i++) {
        writes.add(target.writeAsync(i * 16_384L, random(9000 + i)));
      }
      writes.forEach(CompletableFuture::join);
      List<Future<ByteBuffer>> reads = new ArrayList<>();
      for (int i = 0; i < 100; i++) {
        long offset = i * 16_384L;
        ByteBuffer into = ByteBuffer.allocate(9000 + i);
        reads.add(
            threads.submit(
                () -> {
                  target.read(offset, into);
                  return into;
                }));
      }
      for (int i = 0; i < 100; i++) {
        assertThat(reads.get(i).get()).isEqualTo(random(9000 + i));
      }
    } finally {
      threads.shutdown();
    }
  }

  @Test
  void refusesBadRangesAndUseAfterClose() throws IOException {
    NvmeTarget target = connect();
    try (target) {
      assertThatThrownBy(() -> target.write(100, random(512)))
          .isInstanceOf(BadRequestException.class);
      assertThatThrownBy(() -> target.read(target.sizeBytes() - 1, random(2)))
          .isInstanceOf(BadRequestException.class);
      assertThatThrownBy(() -> target.read(-1, random(2))).isInstanceOf(BadRequestException.class);
    }
    assertThatThrownBy(() -> target.read(0, random(1))).isInstanceOf(ClosedException.class);
  }

  @Test
  void explainsAWrongNqn() {
    assertThatThrownBy(() -> connect(Fabric.nvmeAddress(), Fabric.nqn() + "-not"))
        .isInstanceOf(BadSettingException.class)
        .hasMessageContainingAll("refused the subsystem", Fabric.nqn() + "-not");
    assertThatThrownBy(() -> connect(Fabric.nvmeAddress(), "flash"))
        .isInstanceOf(BadSettingException.class)
        .hasMessageContaining("'flash' is not an NQN");
  }

  @Test
  void explainsATargetThatDoesNotListen() throws IOException {
    Fabric.stopNvmeTarget();
    assertThatThrownBy(NvmeTargetFabricTest::connect)
        .isInstanceOf(UnavailableException.class)
        .hasMessageContainingAll(Fabric.nvmeAddress().toString(), "refused");
  }

  @Test
  void reconnectsAndRepeatsRequestsWhenTheTargetReturns() throws IOException {
    try (NvmeTarget target = connect()) {
      ByteBuffer written = random(4 << 20);
      CompletableFuture<Void> interrupted = target.writeAsync(0, written);
      Fabric.stopNvmeTarget();
      CompletableFuture<Void> delayed = target.writeAsync(4 << 20, random(512));
      Fabric.startNvmeTarget();
      interrupted.join();
      delayed.join();
      ByteBuffer read = ByteBuffer.allocate((4 << 20) + 512);
      target.read(0, read);
      assertThat(read.slice(0, 4 << 20)).isEqualTo(written);
      assertThat(read.slice(4 << 20, 512)).isEqualTo(random(512));
    }
  }

  @Test
  void failsAtTheDeadlineWhileTheTargetIsAway() throws IOException {
    connect().close(); // loads the classes, which takes long on an emulated processor
    NvmeOptions impatient =
        new NvmeOptions(
            Fabric.nvmeAddress(), Fabric.nqn(), Duration.ofSeconds(3), Duration.ZERO, 1);
    try (NvmeTarget target = NvmeTarget.connect(impatient, () -> true)) {
      Fabric.stopNvmeTarget();
      assertThatThrownBy(() -> target.read(0, random(1)))
          .isInstanceOf(DeadlineExceededException.class)
          .hasMessageContaining("did not answer within 3 s");
      Fabric.startNvmeTarget();
      target.read(0, random(1));
    }
  }

  @Test
  void isCutOffByTheTargetOnlyOnceTheLeaseHasEnded() throws IOException {
    AtomicBoolean leaseHolds = new AtomicBoolean(true);
    try (NvmeTarget kept = connect();
        NvmeTarget lapsing = NvmeTarget.connect(options(), leaseHolds::get)) {
      lapsing.write(0, random(512));
      leaseHolds.set(false);
      assertThatThrownBy(() -> lapsing.write(0, ByteBuffer.allocate(512)))
          .isInstanceOf(LeaseExpiredException.class);

      // Each connection is two queue pairs here and two at the target; the device has one more.
      await().atMost(TIMEOUT).until(() -> Fabric.deviceResources("qp") == 1 + 4);
      await()
          .during(NvmeTarget.KEEP_ALIVE_TIMEOUT)
          .atMost(TIMEOUT)
          .until(() -> Fabric.deviceResources("qp") == 1 + 4);
      ByteBuffer read = ByteBuffer.allocate(512);
      kept.read(0, read);
      assertThat(read).isEqualTo(random(512));
    }
  }

  @Test
  void leavesNothingBehindAfterConnectingOrFailingTo() throws IOException {
    connect().close();
    await().atMost(TIMEOUT).until(() -> Fabric.deviceResources("qp") == 1);
    Footprint before = Footprint.now();
    for (int i = 0; i < 10; i++) {
      try (NvmeTarget target = connect()) {
        target.read(0, random(512));
      }
      assertThatThrownBy(() -> connect(Fabric.nvmeAddress(), Fabric.nqn() + "-not"))
          .isInstanceOf(BadSettingException.class);
    }
    await().atMost(TIMEOUT).untilAsserted(() -> assertThat(Footprint.now()).isEqualTo(before));
  }

  @Test
  void explainsTooLittleLockedMemory() throws IOException {
    List<String> command = Fabric.withLockedMemory(512 << 10, Fabric.javaCommand(Connect.class));
    assertThat(Fabric.outputOf(command))
        .startsWith("DeviceException")
        .contains("`ulimit -l` allows 512 KiB", "1 MiB more was needed", "ulimit -l unlimited")
        .hasLineCount(1);
  }

  static final class Connect {
    public static void main(String[] arguments) {
      try (NvmeTarget target = connect()) {
        System.out.println("connected to " + target.sizeBytes() + " bytes");
      } catch (IOException e) {
        System.out.println(e.getClass().getSimpleName() + ": " + e.getMessage());
      }
    }
  }

  private static NvmeOptions options() {
    return new NvmeOptions(Fabric.nvmeAddress(), Fabric.nqn(), TIMEOUT, Duration.ofMillis(1), 8);
  }

  private static NvmeTarget connect() throws IOException {
    return NvmeTarget.connect(options(), () -> true);
  }

  private static NvmeTarget connect(Address address, String nqn) throws IOException {
    return NvmeTarget.connect(new NvmeOptions(address, nqn, TIMEOUT, Duration.ZERO, 1), () -> true);
  }

  /** The same bytes for the same length. */
  private static ByteBuffer random(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return ByteBuffer.wrap(bytes);
  }
}
