package io.mayfly.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary folder that closing removes. */
public record Scratch(Path path) implements AutoCloseable {
  /** More than any test's regions. A container's shared memory may be far smaller. */
  private static final long ENOUGH_BYTES = 512L << 20;

  public static Scratch onDisk() throws IOException {
    return new Scratch(Files.createTempDirectory("mft"));
  }

  /** In shared memory, if there is room. Files that are mapped from a disk behave the same. */
  public static Scratch inMemory() throws IOException {
    Path shared = Path.of("/dev/shm");
    return Files.isWritable(shared) && Files.getFileStore(shared).getUsableSpace() > ENOUGH_BYTES
        ? new Scratch(Files.createTempDirectory(shared, "mft"))
        : onDisk();
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> all = Files.walk(path)) {
      for (Path entry : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(entry);
      }
    }
  }
}
