package io.mayfly.benchmarks.probe;

import io.mayfly.Mayfly;
import io.mayfly.NodeOutputStream;
import io.mayfly.NodeReader;
import io.mayfly.benchmarks.report.Machine;
import io.mayfly.benchmarks.report.Measurement;
import io.mayfly.benchmarks.report.Results;
import io.mayfly.core.internal.settings.ClientSettings;
import io.mayfly.core.internal.settings.Settings;
import java.io.IOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;

/**
 * Writes and reads one file, and reports the most memory seen while a stream was open. Heap and
 * direct memory are what the client added. Resident memory is the whole JVM's.
 */
public final class MemoryProbe {
  private static final int MIB = 1 << 20;

  /** The same for every size, since each look collects garbage. */
  private static final int LOOKS_PER_PASS = 8;

  private final ByteBuffer buffer = ByteBuffer.allocateDirect(MIB);
  private final long baseDirectBytes = directNow();
  private final long baseHeapBytes = heapNow();
  private long heapBytes;
  private long directBytes;
  private long residentBytes;

  private MemoryProbe() {}

  /** Takes the address, the transport, and the file's MiB. */
  public static void main(String[] args) throws IOException {
    MemoryProbe probe = new MemoryProbe();
    try (Mayfly store = Mayfly.connect(args[0], Map.of("mayfly.transport", args[1]))) {
      probe.stream(store, Long.parseLong(args[2]));
    }
    Results.print(
        mib("heap after GC", probe.heapBytes),
        mib("direct memory", probe.directBytes),
        mib("heap and direct memory", probe.heapBytes + probe.directBytes),
        mib("anonymous resident memory", probe.residentBytes),
        mib("setting", Settings.DEFAULTS.withProcessOverrides().get(ClientSettings.MEMORY)));
  }

  private void stream(Mayfly store, long blocks) throws IOException {
    try (NodeOutputStream out = store.createFile("/file")) {
      for (long block = 0; block < blocks; block++) {
        out.write(buffer.clear().putLong(0, block));
        lookIfDue(block, blocks);
      }
    }
    try (NodeReader in = store.read("/file")) {
      for (long block = 0; block < blocks; block++) {
        if (in.read(buffer.clear()) != MIB || buffer.getLong(0) != block) {
          throw new IOException("block " + block + " is not what was written");
        }
        lookIfDue(block, blocks);
      }
    }
    store.remove("/file");
  }

  private void lookIfDue(long block, long blocks) throws IOException {
    if ((block + 1) * LOOKS_PER_PASS / blocks > block * LOOKS_PER_PASS / blocks) {
      // Before the collection, which would hide buffers that the client drops instead of reusing.
      residentBytes = Math.max(residentBytes, Machine.anonymousResidentBytes());
      directBytes = Math.max(directBytes, directNow() - baseDirectBytes);
      heapBytes = Math.max(heapBytes, heapNow() - baseHeapBytes);
    }
  }

  private static long heapNow() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static long directNow() {
    return ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
        .filter(pool -> pool.getName().equals("direct"))
        .mapToLong(BufferPoolMXBean::getMemoryUsed)
        .sum();
  }

  private static Measurement mib(String name, long bytes) {
    return new Measurement(name, "MiB", List.of((double) bytes / MIB));
  }
}
