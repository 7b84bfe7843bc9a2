package io.mayfly.datanode.nvmef;

import static io.mayfly.datanode.testing.TestStore.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mayfly.core.internal.Threads;
import io.mayfly.core.internal.settings.NamenodeSettings;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.datanode.Datanode;
import io.mayfly.datanode.internal.Capacity;
import io.mayfly.datanode.testing.ChildJvm;
import io.mayfly.datanode.testing.Guest;
import io.mayfly.datanode.testing.LogLines;
import io.mayfly.datanode.testing.Sample;
import io.mayfly.datanode.testing.TestStore;
import io.mayfly.error.AlreadyExistsException;
import io.mayfly.error.BadSettingException;
import io.mayfly.error.BusyException;
import io.mayfly.error.DeviceException;
import io.mayfly.transport.internal.data.DatanodeLink;
import io.mayfly.transport.rdma.internal.nvme.NvmeTarget;
import io.mayfly.transport.rdma.testing.Fabric;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Taking a real namespace, block device and file systems, which needs the guest. */
@Tag("fabric")
class FlashDevicesFabricTest {
  private static final long MIB = 1 << 20;
  private static final Duration LEASE = Duration.ofSeconds(3);

  @TempDir Path dir;
  private TestStore store;

  @BeforeEach
  void startNamenode() throws IOException {
    store = new TestStore(Settings.DEFAULTS.with(NamenodeSettings.LEASE, LEASE));
  }

  @AfterEach
  void stopNamenode() {
    store.close();
  }

  private void roundTrip() throws IOException {
    Sample sample = Sample.at(8192, 12_345, 1);
    sample.write(store.attach("tcp", 1, 1));
    sample.check(store.attach("shm", 1, 2));
  }

  @Test
  void explainsAWrongNqn() {
    String wrong = Fabric.nqn() + "-other";
    assertThatThrownBy(
            () -> FlashDatanode.startOnTarget(store.settings(), Fabric.nvmeAddress(), wrong, true))
        .isInstanceOf(BadSettingException.class)
        .hasMessageContaining(wrong);
  }

  @Test
  void leavesForeignDataAsItWasUnlessToldToOverwrite() throws IOException {
    Namespace.makeBlank();
    try (NvmeTarget target = Namespace.connect()) {
      Sample foreign = Sample.at(target.sizeBytes() - 512, 512, 1);
      target.write(foreign.address(), foreign.bytes());

      assertThatThrownBy(() -> Namespace.start(store.settings(), false))
          .isInstanceOf(AlreadyExistsException.class)
          .hasMessageContainingAll(Fabric.nqn(), "--overwrite");
      assertThatThrownBy(
              () -> FlashDatanode.startOnFile(store.settings(), Namespace.BLOCK_DEVICE, MIB, false))
          .isInstanceOf(AlreadyExistsException.class);
      ByteBuffer start = ByteBuffer.allocate(Label.DATA_OFFSET);
      ByteBuffer end = ByteBuffer.allocate(512);
      target.read(0, start);
      target.read(foreign.address(), end);
      assertThat(start.mismatch(ByteBuffer.allocate(Label.DATA_OFFSET))).isEqualTo(-1);
      assertThat(end).isEqualTo(foreign.bytes());

      try (Datanode datanode = Namespace.start(store.settings(), true)) {
        assertThat(store.datanode().capacityBytes())
            .isEqualTo(target.sizeBytes() - Label.DATA_OFFSET);
      }
    }
  }

  @Test
  void refusesASecondUserByEitherWayIn() throws IOException {
    Namespace.makeBlank();
    String id;
    try (Datanode first = Namespace.start(store.settings(), false)) {
      id = store.datanode().id();
      assertThatThrownBy(() -> Namespace.start(store.settings(), true))
          .isInstanceOf(BusyException.class)
          .hasMessageContaining("in use by another datanode");
      assertThatThrownBy(
              () -> FlashDatanode.startOnFile(store.settings(), Namespace.BLOCK_DEVICE, MIB, true))
          .hasMessageContaining("in use by another datanode");
      roundTrip();
    }
    try (LogLines log = new LogLines();
        Datanode local =
            FlashDatanode.startOnFile(store.settings(), Namespace.BLOCK_DEVICE, MIB, false)) {
      assertThat(log.lines()).singleElement().asString().endsWith("with direct I/O");
      assertThat(store.datanode().id()).isEqualTo(id);
      assertThatThrownBy(() -> Namespace.start(store.settings(), false))
          .hasMessageContaining("in use by another datanode");
      roundTrip();
    }
  }

  @Test
  void waitsForAKilledDatanodesWritersBeforeOfferingSpace() throws Exception {
    String id;
    Namespace.makeBlank();
    try (ChildJvm child =
        FlashChild.start(
            store, dir, List.of(), "target", Fabric.nvmeAddress().toString(), Fabric.nqn())) {
      assertThat(child.firstLine()).startsWith("ready");
      id = store.datanode().id();
    }
    FutureTask<Datanode> starting =
        new FutureTask<>(() -> Namespace.start(store.settings(), false));
    Threads.start("test-start", starting);
    eventually()
        .during(LEASE.plus(NvmeTarget.CUT_OFF_TIME))
        .until(() -> store.liveDatanodes().isEmpty());
    try (Datanode successor = starting.get()) {
      assertThat(store.datanode().id()).isEqualTo(id);
      roundTrip();
    }
  }

  @Test
  void fallsBackToBufferedIoAndSaysSo() throws IOException {
    Path file = Guest.mount("ramfs", "rw").resolve("flash");
    try (LogLines log = new LogLines();
        Datanode datanode = FlashDatanode.startOnFile(store.settings(), file, MIB, false)) {
      assertThat(log.lines()).singleElement().asString().contains("buffered I/O");
      roundTrip();
    }
  }

  @Test
  void diskThatFillsUpLaterGivesATypedErrorAndLosesNothing() throws IOException {
    Path disk = Guest.mount("tmpfs", "size=4m");
    try (Datanode datanode =
        FlashDatanode.startOnFile(store.settings(), disk.resolve("flash"), 2 * MIB, false)) {
      DatanodeLink link = store.attach("tcp", 1, 1);
      Sample kept = Sample.at(0, 8192, 1);
      kept.write(link);
      Path filler = Files.write(disk.resolve("filler"), new byte[(int) Capacity.freeBytes(disk)]);

      Sample late = Sample.at(MIB, 8192, 2);
      assertThatThrownBy(() -> late.write(link))
          .isInstanceOf(DeviceException.class)
          .hasMessageContaining("No space left");
      kept.check(link);

      Files.delete(filler);
      late.write(link);
      late.check(link);
    }
  }
}
