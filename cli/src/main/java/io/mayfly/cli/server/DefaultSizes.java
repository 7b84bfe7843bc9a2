package io.mayfly.cli.server;

import io.mayfly.core.internal.Closeables;
import io.mayfly.datanode.internal.AvailableMemory;
import io.mayfly.error.DeviceException;
import io.mayfly.transport.internal.shm.ShmFolder;
import java.nio.file.Path;

/**
 * The sizes that {@code up} takes when it is given none: useful, but leaving most room to others.
 */
final class DefaultSizes {
  /** Every page is touched before the store is ready, so more would make for a slow start. */
  private static final long MOST_DRAM_BYTES = 256L << 20;

  /** The file is sparse, so this costs nothing until it is used. */
  private static final long MOST_FLASH_BYTES = 8L << 30;

  private static final long LEAST_BYTES = 1 << 20;

  /** DRAM takes at most one part in this many of the available memory. */
  private static final int MEMORY_SHARE = 4;

  private DefaultSizes() {}

  static long dramBytes(Path shmDir) {
    // What a killed store left must not make this one smaller.
    Closeables.closeQuietly(() -> ShmFolder.reclaim(shmDir));
    long bytes = fit(MOST_DRAM_BYTES, freeBytes(shmDir));
    while (bytes > LEAST_BYTES && !isMemoryAvailable(bytes * MEMORY_SHARE)) {
      bytes /= 2;
    }
    return bytes;
  }

  static long flashBytes(Path folder) {
    return fit(MOST_FLASH_BYTES, freeBytes(folder));
  }

  /** A power of two that takes at most half of what is free, give or take the odd small file. */
  static long fit(long mostBytes, long freeBytes) {
    long half = freeBytes / 2 + freeBytes / 32;
    return Math.max(LEAST_BYTES, Math.min(mostBytes, Long.highestOneBit(half)));
  }

  /** A folder that is missing, or mounted without a size, sets no bound. */
  private static long freeBytes(Path folder) {
    return folder.toFile().getTotalSpace() == 0 ? Long.MAX_VALUE : folder.toFile().getUsableSpace();
  }

  private static boolean isMemoryAvailable(long bytes) {
    try {
      AvailableMemory.require(bytes, "DRAM");
      return true;
    } catch (DeviceException tooLittle) {
      return false;
    }
  }
}
