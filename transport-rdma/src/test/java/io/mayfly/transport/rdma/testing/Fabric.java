package io.mayfly.transport.rdma.testing;

import io.mayfly.core.internal.Address;
import io.mayfly.core.internal.settings.ClientSettings;
import io.mayfly.core.internal.settings.ServerSettings;
import io.mayfly.core.internal.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** What {@code bin/fabric-guest} offers to the tests that run in it. */
public final class Fabric {
  private static final Path NVME_TARGET = Path.of("/sys/kernel/config/nvmet");
  private static final Path COUNTERS = Path.of("/sys/class/infiniband/rxe0/ports/1/hw_counters");

  private Fabric() {}

  /** The address of the guest's RDMA device. */
  public static String host() {
    return variable("FABRIC_ADDR");
  }

  /** Where the kernel's NVMe-oF target listens. Its one namespace is 1 GiB of 512-byte blocks. */
  public static Address nvmeAddress() {
    return new Address(host(), Integer.parseInt(variable("FABRIC_NVME_RDMA_PORT")));
  }

  public static String nqn() {
    return variable("FABRIC_NQN");
  }

  /** Makes the target drop its connections and refuse new ones. */
  public static void stopNvmeTarget() throws IOException {
    Files.delete(nvmePortLink());
  }

  /** Makes the target listen, unless it does. */
  public static void startNvmeTarget() throws IOException {
    if (!Files.exists(nvmePortLink())) {
      Files.createSymbolicLink(nvmePortLink(), NVME_TARGET.resolve("subsystems").resolve(nqn()));
    }
  }

  private static Path nvmePortLink() {
    return NVME_TARGET.resolve("ports/1/subsystems").resolve(nqn());
  }

  /** A counter of the RDMA device, such as {@code sent_pkts} or {@code rdma_sends}. */
  public static long counter(String name) throws IOException {
    Files.writeString(COUNTERS.resolve("lifespan"), "0"); // or the kernel serves a cached value
    return Long.parseLong(Files.readString(COUNTERS.resolve(name)).strip());
  }

  /** How many of a kind, such as {@code qp}, {@code cq} or {@code mr}, the device holds for all. */
  public static int deviceResources(String kind) throws IOException {
    Process rdma = new ProcessBuilder("rdma", "resource", "show").start();
    try (InputStream out = rdma.getInputStream()) {
      List<String> words =
          List.of(new String(out.readAllBytes(), StandardCharsets.UTF_8).split("\\s+"));
      return Integer.parseInt(words.get(words.indexOf(kind) + 1));
    } finally {
      rdma.onExit().join();
      rdma.destroy();
    }
  }

  /** Settings that serve on the RDMA device, and force clients onto it. */
  public static Settings settings() {
    return Settings.DEFAULTS
        .with(ServerSettings.BIND, host())
        .with(ClientSettings.TRANSPORT, "rdma")
        .with(ClientSettings.TIMEOUT, Duration.ofSeconds(60));
  }

  /** A command that runs a class of this JVM's class path in a JVM of its own. */
  public static List<String> javaCommand(Class<?> main, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx128m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.add("--add-exports=java.base/sun.nio.ch=ALL-UNNAMED");
    command.add("--enable-native-access=ALL-UNNAMED");
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    return command;
  }

  /** The command, held to a limit on locked memory that root could otherwise ignore. */
  public static List<String> withLockedMemory(long bytes, List<String> command) {
    List<String> limited = new ArrayList<>();
    limited.addAll(List.of("prlimit", "--memlock=" + bytes, "setpriv", "--bounding-set=-ipc_lock"));
    limited.addAll(command);
    return limited;
  }

  /** Runs a command to its end, and returns its standard output and error together. */
  public static String outputOf(List<String> command) throws IOException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (InputStream out = process.getInputStream()) {
      return new String(out.readAllBytes(), StandardCharsets.UTF_8).strip();
    } finally {
      process.destroyForcibly().onExit().join();
    }
  }

  private static String variable(String name) {
    return Objects.requireNonNull(System.getenv(name), "run this test with mvn verify -Pfabric");
  }
}
