package io.mayfly.transport.rdma.internal.verbs;

import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.transport.rdma.testing.Fabric;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RdmaProbeTest {
  @TempDir Path folder;

  @Test
  void saysThatThereIsNoDevice() {
    assertThat(RdmaProbe.whyUnavailable(folder, folder))
        .get()
        .asString()
        .contains("no RDMA device");
    assertThat(RdmaProbe.whyUnavailable(folder.resolve("absent"), folder))
        .get()
        .asString()
        .contains("no RDMA device");
  }

  @Test
  void namesTheKernelModuleForAMissingConnectionManager() throws IOException {
    Files.createDirectory(folder.resolve("mlx5_0"));
    assertThat(RdmaProbe.whyUnavailable(folder, folder.resolve("rdma_cm")))
        .get()
        .asString()
        .contains("modprobe rdma_ucm");
  }

  @Test
  void namesThePackagesForABuildWithoutTheLibrary() {
    assertThat(NativeLibrary.load(null)).get().asString().contains("libibverbs-dev", "build again");
  }

  @Test
  void loadsNothingOfDisniWithoutADevice() throws IOException {
    List<String> command = probeCommand();
    command.add(1, "-verbose:class");
    assertThat(Fabric.outputOf(command)).contains("no RDMA device").doesNotContain("com.ibm.");
  }

  @Test
  void namesTheMissingJvmFlag() throws IOException {
    Files.createDirectory(folder.resolve("mlx5_0"));
    List<String> command = probeCommand();
    command.removeIf(word -> word.startsWith("--add-exports"));
    assertThat(Fabric.outputOf(command))
        .isEqualTo("RDMA needs the JVM flag --add-exports java.base/sun.nio.ch=ALL-UNNAMED");
  }

  @Test
  void loadsTheLibraryOfThisBuildSilentlyAndLeavesNoFile(@TempDir Path temporary)
      throws IOException {
    Files.createDirectory(folder.resolve("mlx5_0"));
    List<String> command = probeCommand();
    command.add(1, "-Djava.io.tmpdir=" + temporary);
    boolean built = NativeLibrary.class.getResource(NativeLibrary.RESOURCE) != null;
    assertThat(Fabric.outputOf(command))
        .isEqualTo(built ? "usable" : NativeLibrary.load(null).orElseThrow());
    assertThat(temporary).isEmptyDirectory();
  }

  private List<String> probeCommand() {
    return Fabric.javaCommand(Probe.class, folder.toString());
  }

  static final class Probe {
    public static void main(String[] arguments) {
      Path devices = Path.of(arguments[0]);
      System.out.println(RdmaProbe.whyUnavailable(devices, devices).orElse("usable"));
    }
  }
}
