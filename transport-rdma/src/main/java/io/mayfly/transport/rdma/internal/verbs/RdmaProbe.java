package io.mayfly.transport.rdma.internal.verbs;

import io.mayfly.error.UnavailableException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Says whether this process can use RDMA. On a host without a device it costs one look at a folder
 * and loads nothing of DiSNI. Nothing may touch DiSNI before the probe has passed.
 */
public final class RdmaProbe {
  private static final Path DEVICES = Path.of("/sys/class/infiniband");
  private static final Path CONNECTION_MANAGER = Path.of("/dev/infiniband/rdma_cm");

  private RdmaProbe() {}

  /** The reason, with its remedy, that RDMA cannot be used; empty if it can. */
  public static Optional<String> whyUnavailable() {
    return whyUnavailable(DEVICES, CONNECTION_MANAGER);
  }

  static Optional<String> whyUnavailable(Path devices, Path connectionManager) {
    String[] names = devices.toFile().list();
    if (names == null || names.length == 0) {
      return Optional.of("this host has no RDMA device (" + devices + " lists none)");
    }
    if (!Files.isWritable(connectionManager)) {
      return Optional.of(
          connectionManager
              + " is missing or not writable; run `modprobe rdma_ucm`, or pass the device into"
              + " the container");
    }
    if (!Object.class.getModule().isExported("sun.nio.ch", RdmaProbe.class.getModule())) {
      return Optional.of("RDMA needs the JVM flag --add-exports java.base/sun.nio.ch=ALL-UNNAMED");
    }
    return NativeLibrary.PROBLEM;
  }

  /** Fails with the reason, unless RDMA can be used. */
  public static void require() throws UnavailableException {
    Optional<String> reason = whyUnavailable();
    if (reason.isPresent()) {
      throw new UnavailableException(reason.get());
    }
  }
}
