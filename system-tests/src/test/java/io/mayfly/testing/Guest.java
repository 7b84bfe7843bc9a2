package io.mayfly.testing;

import io.mayfly.model.TransportKind;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** Whether tests run in {@code bin/fabric-guest}, whose processor is emulated and slow. */
public final class Guest {
  private Guest() {}

  public static boolean isRunning() {
    return System.getenv("FABRIC_ADDR") != null;
  }

  /** The flash that is hardest to get right here. */
  public static Backend flash() {
    return isRunning() ? Backend.NVME_TARGET : Backend.FLASH_FILE;
  }

  static List<TransportKind> paths() {
    return isRunning()
        ? List.of(TransportKind.RDMA)
        : List.of(TransportKind.SHM, TransportKind.TCP);
  }

  static Stream<Arguments> pathsAndBackends() {
    return paths().stream()
        .flatMap(path -> Stream.of(Arguments.of(path, Backend.DRAM), Arguments.of(path, flash())));
  }

  /** A size or count, and the smaller one that the guest has time for. */
  public static int scaled(int onHost, int inGuest) {
    return isRunning() ? inGuest : onHost;
  }
}
