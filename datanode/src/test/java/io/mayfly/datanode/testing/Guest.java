package io.mayfly.datanode.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Changes the throw-away guest of the fabric tests, and refuses to run anywhere else. */
public final class Guest {
  private Guest() {}

  /** Mounts a new file system, which lasts as long as the guest. */
  public static Path mount(String type, String options) throws IOException {
    Path dir = Files.createTempDirectory("mount " + type);
    run("mount", "-t", type, "-o", options, "none", dir.toString());
    return dir;
  }

  public static void run(String... command) throws IOException {
    assertThat(System.getenv("FABRIC_ADDR")).as("run this with mvn verify -Pfabric").isNotNull();
    Process process = new ProcessBuilder(command).inheritIO().start();
    assertThat(process.onExit().join().exitValue()).as(String.join(" ", command)).isZero();
  }
}
