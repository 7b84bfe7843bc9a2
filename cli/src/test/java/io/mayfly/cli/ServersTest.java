package io.mayfly.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import io.mayfly.core.internal.Text;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServersTest {
  @TempDir Path home;

  @Test
  void upLeavesOutAClassOfSizeZeroAndNothingBehind() {
    try (Job up = server("up", "--port=0", "--dram=1m", "--flash=0")) {
      assertThat(capacities(up.awaitReady())).containsExactly(1L << 20, 0L);
    }
    try (Job up = server("up", "--port=0", "--dram=0", "--flash=2m", "--dir=" + home + "/a/b")) {
      assertThat(capacities(up.awaitReady())).containsExactly(0L, 2L << 20);
    }
    assertThat(home).isEmptyDirectory();
  }

  @Test
  void upSaysWhichSizeItPicked() {
    try (Job up = server("up", "--port=0", "--dram=0", "--dir=" + home)) {
      long picked = capacities(up.awaitReady()).get(1);
      assertThat(up.err()).contains("no --flash given: taking " + Text.size(picked));
    }
  }

  @Test
  void upStartsWhateverClientsAreToldToUse() {
    try (Job up =
        server(
            "up",
            "--port=0",
            "--dram=1m",
            "--flash=0",
            "--transport=rdma",
            "--advertise=localhost",
            "-Dmayfly.datanode.class=flash")) {
      String address = up.awaitReady();
      assertThat(address).startsWith("mayfly://localhost:");
      assertThat(capacities(address)).containsExactly(1L << 20, 0L);
    }
  }

  @Test
  void aFailedStartSaysOnlyWhyAndLeavesNothing() throws IOException {
    String dir = "--dir=" + home + "/new";
    server("up", "--port=0", "--dram=7t", "--flash=1m", dir)
        .result()
        .failed("7 TiB", "mayfly.shm.dir");
    server("up", "--port=0", "--dram=1m", "--flash=1p", dir).result().failed("1 PiB");
    server("up", "--port=0", "--dram=1m", "--dir=/dev/null/x")
        .result()
        .failed("'/dev/null/x'", "--dir");
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      server("up", "--port=" + taken.getLocalPort(), dir).result().failed("in use");
    }
    assertThat(home).isEmptyDirectory();
  }

  @Test
  void datanodesJoinANamenodeInTheClassThatTheyName() throws IOException {
    Path file = Files.writeString(home.resolve("flash"), "somebody's data");
    try (Job namenode = server("namenode", "--port=0", "-Dmayfly.classes=dram,slow")) {
      String address = namenode.awaitReady();
      String[] flash = {
        "datanode", "nvmef", "--server", address, "--file=" + file, "--size=2m", "--class=slow"
      };
      server(flash).result().failed("--overwrite");
      assertThat(file).hasContent("somebody's data");

      try (Job dram = server("datanode", "--server", address, "dram", "--size=1m");
          Job slow =
              server(
                  Stream.concat(Stream.of(flash), Stream.of("--overwrite"))
                      .toArray(String[]::new))) {
        dram.awaitReady();
        slow.awaitReady();
        assertThat(capacities(address)).containsExactly(1L << 20, 2L << 20);
        assertThat(namenode.err().lines())
            .isNotEmpty()
            .allMatch(line -> line.matches("\\S+Z [A-Z]+ .+"));
      }
    }
  }

  @Test
  void aTargetThatCannotBeReachedPointsToTheSetUpPage() {
    server(
            "datanode",
            "nvmef",
            "--target=127.0.0.1:1",
            "--nqn=nqn.2024-01.io.example:none",
            "--server=127.0.0.1:1")
        .result()
        .failed("docs/rdma.md");
  }

  private Job server(String... args) {
    Stream<String> shm = Stream.of("-Dmayfly.shm.dir=" + home);
    return Job.start(home, Stream.concat(Stream.of(args), shm).toArray(String[]::new));
  }

  private List<Long> capacities(String address) {
    JsonElement status = Job.start(home, "status", "--json", "--server", address).result().json();
    return status.getAsJsonObject().getAsJsonArray("classes").asList().stream()
        .map(space -> space.getAsJsonObject().get("capacityBytes").getAsLong())
        .toList();
  }
}
