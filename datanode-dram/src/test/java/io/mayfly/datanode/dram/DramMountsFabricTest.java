package io.mayfly.datanode.dram;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mayfly.core.internal.settings.ServerSettings;
import io.mayfly.core.internal.settings.Settings;
import io.mayfly.datanode.Datanode;
import io.mayfly.datanode.internal.KernelFiles;
import io.mayfly.datanode.testing.ChildJvm;
import io.mayfly.datanode.testing.Guest;
import io.mayfly.datanode.testing.LogLines;
import io.mayfly.datanode.testing.Sample;
import io.mayfly.datanode.testing.TestStore;
import io.mayfly.error.DeviceException;
import io.mayfly.transport.internal.data.DatanodeLink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What needs root: file systems of a chosen size, huge pages and a memory limit. */
@Tag("fabric")
class DramMountsFabricTest {
  private static final long MIB = 1 << 20;
  private static final Path POOL = Path.of("/sys/kernel/mm/hugepages/hugepages-2048kB");

  private TestStore store;

  @BeforeEach
  void startNamenode() throws IOException {
    store = new TestStore(Settings.DEFAULTS);
  }

  @AfterEach
  void stopNamenode() {
    store.close();
  }

  private void roundTrip(long address) throws IOException {
    Sample sample = Sample.at(address, 8192, address);
    try (DatanodeLink mapped = store.attach("shm", 1, 1)) {
      assertThat(mapped.data().isMapped()).isTrue();
      sample.write(mapped);
    }
    sample.check(store.attach("tcp", 1, 2));
  }

  private static long freeHugePages() {
    return KernelFiles.number(POOL.resolve("free_hugepages")).orElseThrow();
  }

  @Test
  void containersFolderIsRefusedUnlessRingsFitToo() throws IOException {
    Path shm = Guest.mount("tmpfs", "size=64m");
    Settings settings = store.settings().with(ServerSettings.SHM_DIR, shm.toString());
    assertThatThrownBy(() -> DramDatanode.start(settings, 60 * MIB, null))
        .isInstanceOf(DeviceException.class)
        .hasMessageContainingAll("needs 68.1 MiB", "has 64 MiB free", "--shm-size");

    try (ChildJvm child = DramChild.start(store, 48 * MIB, shm)) {
      assertThat(child.firstLine()).startsWith("ready");
    }
    assertThat(shm.toFile().getUsableSpace()).isLessThan(16 * MIB);
    TestStore.eventually().until(() -> store.liveDatanodes().isEmpty());
    try (Datanode datanode = DramDatanode.start(settings, 48 * MIB, null)) {
      roundTrip(48 * MIB - 8192);
    }
  }

  @Test
  void returnsOnceAStaleClientHasLetGoOfTheRoomItNeeds() throws IOException {
    Path small = Guest.mount("tmpfs", "size=24m");
    try (Datanode datanode = DramDatanode.start(store.settings(), 16 * MIB, small);
        LogLines log = new LogLines()) {
      DatanodeLink stale = store.attach("shm", 1, 1);
      Sample.at(0, 1, 1).write(stale);
      store.restartNamenode();
      TestStore.eventually().until(() -> String.join("", log.lines()).contains("needs 16 MiB"));
      stale.close();
      roundTrip(0);
    }
  }

  @Test
  void refusesMoreThanTheMachineHasInAFolderThatWouldTakeIt() throws IOException {
    Path roomy = Guest.mount("tmpfs", "size=100g");
    assertThatThrownBy(() -> DramDatanode.start(store.settings(), 64L << 30, roomy))
        .isInstanceOf(DeviceException.class)
        .hasMessageContaining("this machine has only");
  }

  @Test
  void refusesMoreThanItsCgroupAllows() throws IOException {
    Path groups = Path.of("/sys/fs/cgroup");
    Guest.run("mount", "-t", "cgroup2", "none", groups.toString());
    Files.writeString(groups.resolve("cgroup.subtree_control"), "+memory");
    Path limited = Files.createDirectory(groups.resolve("limited"));
    Files.writeString(limited.resolve("memory.max"), "256M");
    Files.writeString(limited.resolve("cgroup.procs"), "0");
    try {
      assertThatThrownBy(() -> DramDatanode.start(store.settings(), 300 * MIB, null))
          .isInstanceOf(DeviceException.class)
          .hasMessageContaining("cgroup");
    } finally {
      Files.writeString(groups.resolve("cgroup.procs"), "0");
    }
  }

  @Test
  void usesHugePagesWhereThereAreEnough() throws IOException {
    Path huge = Guest.mount("hugetlbfs", "pagesize=2M");
    Files.writeString(POOL.resolve("nr_hugepages"), "10");
    try (LogLines log = new LogLines()) {
      for (Path dir : new Path[] {null, huge.resolve("named")}) {
        try (Datanode datanode = DramDatanode.start(store.settings(), 16 * MIB, dir)) {
          assertThat(freeHugePages()).as("8 for the data, 1 for the sums").isEqualTo(1);
          roundTrip(16 * MIB - 8192);
        }
        assertThat(freeHugePages()).isEqualTo(10);
        TestStore.eventually().until(() -> store.liveDatanodes().isEmpty());
      }
      assertThat(log.lines()).hasSize(2).allMatch(line -> line.endsWith("huge pages of 2 MiB"));

      assertThatThrownBy(() -> DramDatanode.start(store.settings(), 20 * MIB, huge))
          .isInstanceOf(DeviceException.class)
          .hasMessageContainingAll("needs 22 MiB", "has 20 MiB free", "vm.nr_hugepages");
      DramDatanode.start(store.settings(), 20 * MIB, null).close();
      assertThat(log.lines()).last().asString().endsWith("'/dev/shm', on ordinary pages");
    } finally {
      Guest.run("umount", "--lazy", huge.toString());
    }
  }
}
