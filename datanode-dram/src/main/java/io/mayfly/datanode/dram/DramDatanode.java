package io.mayfly.datanode.dram;

import io.mayfly.core.internal.settings.Settings;
import io.mayfly.datanode.Datanode;
import io.mayfly.datanode.internal.Capacity;
import io.mayfly.datanode.internal.Supervisor;
import io.mayfly.error.DeviceException;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Starts datanodes that keep their regions in shared memory. */
public final class DramDatanode {
  private DramDatanode() {}

  /**
   * Takes and touches the memory, and returns once the datanode is registered.
   *
   * @param sizeBytes the capacity, which is rounded down to 4 KiB
   * @param dir where to keep the regions. If null, a hugetlbfs mount that has enough free pages, or
   *     else {@code mayfly.shm.dir}
   * @throws DeviceException if the folder or the memory is too small
   */
  public static Datanode start(Settings settings, long sizeBytes, @Nullable Path dir)
      throws IOException {
    return Supervisor.start(
        settings, "dram", new DramStorage(settings, Capacity.of(sizeBytes), dir));
  }
}
