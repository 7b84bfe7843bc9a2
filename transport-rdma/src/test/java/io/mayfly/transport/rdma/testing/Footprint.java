package io.mayfly.transport.rdma.testing;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What this process and the RDMA device hold, to compare before and after some work. */
public record Footprint(
    List<String> threads, long descriptors, String pinnedMemory, int queuePairs, int queues) {

  public static Footprint now() throws IOException {
    List<String> threads =
        Thread.getAllStackTraces().keySet().stream()
            .map(Thread::getName)
            .filter(name -> name.startsWith("mayfly-") || name.startsWith("Thread-"))
            .sorted()
            .toList();
    String pinned =
        Files.readAllLines(Path.of("/proc/self/status")).stream()
            .filter(line -> line.startsWith("VmPin"))
            .findFirst()
            .orElseThrow();
    return new Footprint(
        threads,
        new File("/proc/self/fd").list().length,
        pinned,
        Fabric.deviceResources("qp"),
        Fabric.deviceResources("cq"));
  }
}
