package io.mayfly.datanode.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mayfly.error.DeviceException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AvailableMemoryTest {
  @TempDir Path root;

  private void write(String name, String text) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    Files.writeString(root.resolve(name), text + "\n");
  }

  @Test
  void hostWithoutTheFilesSetsNoBound() {
    assertThat(AvailableMemory.measure(root).bytes()).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void unlimitedGroupLeavesTheMachinesBound() throws IOException {
    write("proc/meminfo", "MemTotal:       9000 kB\nMemAvailable:    4000 kB");
    write("proc/self/cgroup", "0::/job");
    write("sys/fs/cgroup/job/memory.max", "max");
    assertThat(AvailableMemory.measure(root))
        .isEqualTo(new AvailableMemory(4_096_000, "this machine"));
  }

  @Test
  void tightestAncestorCountsAndItsFileCacheDoesNot() throws IOException {
    write("proc/meminfo", "MemAvailable:    4000 kB");
    write("proc/self/cgroup", "0::/pod/job");
    write("sys/fs/cgroup/pod/job/memory.max", "9000");
    write("sys/fs/cgroup/pod/memory.max", "5000");
    write("sys/fs/cgroup/pod/memory.current", "3000");
    write("sys/fs/cgroup/pod/memory.stat", "shmem 900\ninactive_file 200\nactive_file 30");
    assertThat(AvailableMemory.measure(root).bytes()).isEqualTo(2230);
    assertThat(AvailableMemory.measure(root).limiter()).contains("cgroup");
  }

  @Test
  void readsVersionOneInAContainerThatSeesOnlyItsOwnGroup() throws IOException {
    write("proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/docker/abc\n0::/");
    write("sys/fs/cgroup/memory/memory.limit_in_bytes", "8000");
    write("sys/fs/cgroup/memory/memory.usage_in_bytes", "3000");
    write("sys/fs/cgroup/memory/memory.stat", "inactive_file 1\ntotal_inactive_file 500");
    assertThat(AvailableMemory.measure(root).bytes()).isEqualTo(5500);
  }

  @Test
  void refusesMoreThanThisMachineHas() {
    assertThatThrownBy(() -> AvailableMemory.require(1L << 50, "the regions"))
        .isInstanceOf(DeviceException.class)
        .hasMessageContainingAll("the regions", "1 PiB", "available", "smaller size");
  }
}
