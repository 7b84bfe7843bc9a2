package io.mayfly.benchmarks.report;

import io.mayfly.core.internal.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** What Linux says about this machine and this process. */
public final class Machine {
  private Machine() {}

  /** The hardware, the system and the JDK, in one line. */
  public static String describe() throws IOException {
    return "Measured on %d cores (%s), %s of memory, %s %s, %s %s."
        .formatted(
            Runtime.getRuntime().availableProcessors(),
            field("/proc/cpuinfo", "model name").orElse(System.getProperty("os.arch")),
            Text.size(bytes("/proc/meminfo", "MemTotal")),
            System.getProperty("os.name"),
            System.getProperty("os.version"),
            System.getProperty("java.vm.name"),
            Runtime.version());
  }

  /** This process's resident memory, without mapped files and shared memory. */
  public static long anonymousResidentBytes() throws IOException {
    return bytes("/proc/self/status", "RssAnon");
  }

  private static long bytes(String file, String name) throws IOException {
    String kib = field(file, name).orElseThrow(() -> new IOException(file + " has no " + name));
    return Long.parseLong(kib.replace(" kB", "")) << 10;
  }

  private static Optional<String> field(String file, String name) throws IOException {
    return Files.readAllLines(Path.of(file)).stream()
        .filter(line -> line.startsWith(name))
        .map(line -> line.substring(line.indexOf(':') + 1).strip())
        .findFirst();
  }
}
