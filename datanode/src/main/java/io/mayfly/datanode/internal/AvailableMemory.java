package io.mayfly.datanode.internal;

import io.mayfly.core.internal.Text;
import io.mayfly.error.DeviceException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;

/**
 * How much more memory this process can take before the kernel kills something.
 *
 * @param limiter what sets that bound, for a message
 */
public record AvailableMemory(long bytes, String limiter) {
  /** Left for the process itself, whose heap and buffers grow once it serves. */
  private static final long HEADROOM_BYTES = 64 << 20;

  /** The files of one version of the kernel's control groups. */
  private record Hierarchy(String mount, String limit, String usage, String statPrefix) {}

  private static final Hierarchy VERSION_1 =
      new Hierarchy(
          "sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_");
  private static final Hierarchy VERSION_2 =
      new Hierarchy("sys/fs/cgroup", "memory.max", "memory.current", "");

  /** Refuses an allocation that would get this process killed later. */
  public static void require(long neededBytes, String purpose) throws DeviceException {
    AvailableMemory available = measure(Path.of("/"));
    if (neededBytes > available.bytes - HEADROOM_BYTES) {
      throw new DeviceException(
          "%s and the server need %s of memory, but %s has only %s available; choose a smaller size, or give it more memory"
              .formatted(
                  purpose,
                  Text.size(neededBytes + HEADROOM_BYTES),
                  available.limiter,
                  Text.size(available.bytes)));
    }
  }

  /** Reads the kernel's files under {@code root}. What cannot be read sets no bound. */
  static AvailableMemory measure(Path root) {
    OptionalLong machineKib = KernelFiles.field(root.resolve("proc/meminfo"), "MemAvailable:");
    long machine = machineKib.isPresent() ? machineKib.getAsLong() << 10 : Long.MAX_VALUE;
    long group = Long.MAX_VALUE;
    for (String line : KernelFiles.lines(root.resolve("proc/self/cgroup"))) {
      String[] parts = line.split(":", 3);
      if (parts.length == 3 && parts[1].isEmpty()) {
        group = Math.min(group, leftInGroup(root, VERSION_2, parts[2]));
      } else if (parts.length == 3 && List.of(parts[1].split(",", -1)).contains("memory")) {
        group = Math.min(group, leftInGroup(root, VERSION_1, parts[2]));
      }
    }
    return group < machine
        ? new AvailableMemory(group, "this container (its cgroup)")
        : new AvailableMemory(machine, "this machine");
  }

  /** Every ancestor's limit holds too, and a container may see its own group as the top one. */
  private static long leftInGroup(Path root, Hierarchy files, String name) {
    Path top = root.resolve(files.mount);
    long left = Long.MAX_VALUE;
    for (Path group = Path.of(top + name);
        group != null && group.startsWith(top);
        group = group.getParent()) {
      OptionalLong limit = KernelFiles.number(group.resolve(files.limit));
      if (limit.isPresent()) {
        Path stat = group.resolve("memory.stat");
        long cached =
            KernelFiles.field(stat, files.statPrefix + "active_file").orElse(0)
                + KernelFiles.field(stat, files.statPrefix + "inactive_file").orElse(0);
        long used = KernelFiles.number(group.resolve(files.usage)).orElse(0) - cached;
        left = Math.min(left, Math.max(0, limit.getAsLong() - Math.max(0, used)));
      }
    }
    return left;
  }
}
