package io.mayfly.transport.rdma.internal.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.mayfly.core.internal.Chunks;
import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.message.Attach;
import io.mayfly.error.ProtocolViolationException;
import io.mayfly.error.UnavailableException;
import io.mayfly.transport.internal.Role;
import io.mayfly.transport.internal.data.DatanodeLink;
import io.mayfly.transport.internal.server.Server;
import io.mayfly.transport.internal.spi.DataPath;
import io.mayfly.transport.internal.spi.Transfer;
import io.mayfly.transport.rdma.testing.Fabric;
import io.mayfly.transport.rdma.testing.Footprint;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What both direct paths must do. */
abstract class DirectPathContract {
  static final Duration PATIENCE = Duration.ofMinutes(1);

  final AtomicBoolean leaseHeld = new AtomicBoolean(true);
  ExposingService service;
  Server server;
  DatanodeLink link;
  DataPath path;

  abstract ExposingService newService();

  /** The bytes that are really stored at an address of the first region. */
  abstract ByteBuffer stored(int address, int length) throws IOException;

  @BeforeEach
  void start() throws IOException {
    service = newService();
    server = Server.start(Role.DATANODE, Fabric.settings(), 0, service);
    link = open(server);
    path = link.data();
  }

  @AfterEach
  void stop() {
    Closeables.closeQuietly(link, server);
  }

  DatanodeLink open(Server datanode) throws IOException {
    return DatanodeLink.open(
        datanode.address(),
        new Attach(1, 1, 1),
        Fabric.settings(),
        leaseHeld::get,
        System.nanoTime() + PATIENCE.toNanos());
  }

  static byte[] random(long seed, int length) {
    byte[] bytes = new byte[length];
    new Random(seed).nextBytes(bytes);
    return bytes;
  }

  /** Writes data and sums that follow from the address, and scribbles on both afterwards. */
  Transfer write(long address, int length) throws IOException {
    byte[] data = random(address, length);
    byte[] sums = random(~address, Chunks.sumBytes(length));
    Transfer transfer = path.write(address, ByteBuffer.wrap(data), sums);
    Arrays.fill(data, (byte) 0);
    Arrays.fill(sums, (byte) 0);
    return transfer;
  }

  final class Read {
    final long address;
    final ByteBuffer data;
    final byte[] sums;
    final Transfer transfer;

    Read(long address, int length) throws IOException {
      this.address = address;
      data = length % 2 == 0 ? ByteBuffer.allocateDirect(length) : ByteBuffer.allocate(length);
      sums = new byte[Chunks.sumBytes(length)];
      transfer = path.read(address, data, sums);
    }

    void check() throws IOException {
      transfer.await();
      assertThat(data.clear()).isEqualTo(ByteBuffer.wrap(random(address, data.capacity())));
      assertThat(sums).isEqualTo(random(~address, sums.length));
    }
  }

  @Test
  void movesDataAndSumsWithNoRequestToTheDatanode() throws IOException {
    long packets = Fabric.counter("sent_pkts");
    for (int length : new int[] {1, 4095, 4096, 12_289, path.stepBytes()}) {
      write(8192, length).await();
      assertThat(stored(8192, length)).isEqualTo(ByteBuffer.wrap(random(8192, length)));
      assertThat(service.exposure().regions().get(0).sums().slice(8, Chunks.sumBytes(length)))
          .isEqualTo(ByteBuffer.wrap(random(~8192, Chunks.sumBytes(length))));
      new Read(8192, length).check();
    }
    assertThat(service.requests).as("only the attach").hasValue(1);
    assertThat(Fabric.counter("sent_pkts") - packets).isGreaterThan(2L * path.stepBytes() / 4096);
  }

  @Test
  void readsThatNobodyAwaitsHoldUpNothing() throws IOException {
    int length = 32 << 10;
    List<Transfer> writes = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      writes.add(write((long) i * length, length - i));
    }
    for (Transfer write : writes) {
      write.await();
    }
    List<Read> reads = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      reads.add(new Read((long) i * length, length - i));
    }
    path.submit();
    write(3 << 20, 5000).await();
    new Read(3 << 20, 5000).check();
    Collections.reverse(reads);
    for (Read read : reads) {
      read.check();
    }
  }

  @Test
  void threadsShareThePath() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(6);
    List<Future<?>> results = new ArrayList<>();
    for (int i = 0; i < 120; i++) {
      long address = i * 32_768L;
      int length = 1 + i * 250;
      results.add(
          pool.submit(
              () -> {
                write(address, length).await();
                new Read(address, length).check();
                return null;
              }));
    }
    pool.shutdown();
    for (Future<?> result : results) {
      result.get();
    }
  }

  @Test
  void aCancelledReadLeavesItsBuffersAlone() throws IOException {
    write(0, 100_000).await();
    List<Read> cancelled = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      cancelled.add(new Read(0, 100_000));
    }
    path.submit();
    for (Read read : cancelled) {
      read.transfer.cancel();
      read.data.put(0, new byte[100_000]);
      Arrays.fill(read.sums, (byte) 0);
    }
    new Read(0, 100_000).check();
    for (Read read : cancelled) {
      assertThat(read.data.clear()).isEqualTo(ByteBuffer.allocate(100_000));
      assertThat(read.sums).containsOnly(0);
    }
  }

  @Test
  void anInterruptLosesNeitherAWriteNorTheConnection() throws IOException {
    Thread.currentThread().interrupt();
    List<Transfer> writes = new ArrayList<>();
    for (int i = 0; i < 10; i++) {
      writes.add(write(i * 131_072L, 131_072));
    }
    for (Transfer write : writes) {
      assertThat(Thread.currentThread().isInterrupted()).isTrue();
      try {
        write.await();
      } catch (InterruptedIOException e) {
        Thread.interrupted();
        write.await();
        Thread.currentThread().interrupt();
      }
    }
    Thread.interrupted();
    new Read(9 * 131_072L, 131_072).check();
  }

  @Test
  void refusesALocationOutsideTheRegionsAndCarriesOn() throws IOException {
    for (long address : new long[] {-4096, ExposingService.REGION_BYTES - 4096, 2L << 30}) {
      assertThatThrownBy(() -> write(address, 4097)).isInstanceOf(ProtocolViolationException.class);
    }
    write(0, 10).await();
  }

  @Test
  void aStoppedDatanodeFailsTransfersAndTheConnection() {
    server.close();
    assertThatThrownBy(() -> new Read(0, 8192).check()).isInstanceOf(UnavailableException.class);
    assertThat(link.connection().isOpen()).isFalse();
    assertThatThrownBy(() -> write(0, 10).await()).isInstanceOf(UnavailableException.class);
  }

  @Test
  void cyclesLeaveNothingBehind() throws IOException {
    stop();
    await().atMost(PATIENCE).until(() -> Fabric.deviceResources("qp") == 1);
    Footprint before = Footprint.now();
    start();
    for (int i = 0; i < 5; i++) {
      try (DatanodeLink brief = open(server)) {
        brief.data().read(0, ByteBuffer.allocate(8192), new byte[8]); // never awaited
        brief.data().submit();
      }
    }
    stop();
    await().atMost(PATIENCE).untilAsserted(() -> assertThat(Footprint.now()).isEqualTo(before));
  }
}
