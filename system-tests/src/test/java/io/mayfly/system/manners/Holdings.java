package io.mayfly.system.manners;

import io.mayfly.core.internal.Closeables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What a process holds: its Mayfly threads, its descriptors, and its maps of regions and rings. */
record Holdings(List<String> threads, int descriptors, long mappings) {
  static Holdings of(long pid) throws IOException {
    Path process = Path.of("/proc/" + pid);
    List<String> threads = new ArrayList<>();
    for (String thread : process.resolve("task").toFile().list()) {
      // A thread may end between the listing and the reading.
      Closeables.closeQuietly(
          () -> threads.add(Files.readString(process.resolve("task/" + thread + "/comm")).strip()));
    }
    return new Holdings(
        threads.stream().filter(name -> name.startsWith("mayfly-")).sorted().toList(),
        process.resolve("fd").toFile().list().length,
        Files.readAllLines(process.resolve("maps")).stream()
            .filter(line -> line.contains(" rw-s "))
            .count());
  }
}
