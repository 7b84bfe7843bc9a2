package io.mayfly.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;

class GetTest extends WithStore {
  @Test
  void aFileGoesInsideALocalDirectory() {
    put("/d/name", "text");
    run("get", "/d/name", local).done();
    assertThat(local.resolve("name")).hasContent("text");
    run("get", "/d/name", local + "/missing/").failed("missing/name", "no such file");
    run("get", "/d", local).failed("is a Directory", "-r");
    run("get", "-r", "/d", "-").misused("-r");
  }

  @Test
  void aBagIsOneStreamUnlessItIsCopiedRecursively() {
    run("mkdir", "--bag", "/b").done();
    put("/b/2", "world");
    put("/b/1", "hello ");
    assertThat(get("/b")).isEqualTo("hello world");
    run("get", "-r", "/b", local).done();
    assertThat(local.resolve("2")).hasContent("world");
  }

  @Test
  void replacingKeepsTheModeAndWritesThroughALink() throws IOException {
    put("/f", "new");
    Path file = write("file", random(100));
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxrw----"));
    Path link = Files.createSymbolicLink(local.resolve("link"), file);
    run("get", "/f", link).done();
    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("new");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rwxrw----");
  }

  @Test
  void devicesAreWrittenInPlace() {
    put("/f", "text");
    run("get", "/f", "/dev/null").done();
    assertThat(Files.isRegularFile(Path.of("/dev/null"))).isFalse();
    run("get", "/f", "/dev/full").failed("No space left");
  }

  @Test
  void aGetThatFailsHalfwayLeavesTheLocalFolderAsItWas() throws IOException {
    try (Job datanode =
        start(Job.input(new byte[0]), false, "datanode", "dram", "--size=8m", "--dir", home)) {
      datanode.awaitReady();
      feed(random(11 * MIB), "put", "-", "/f").done();
    }
    Path old = write("old", random(9));
    run("get", "/f", old).failed("lost");
    run("get", "/f", local.resolve("new")).failed("lost");
    run("get", "/missing", old).failed("'/missing' does not exist");
    assertThat(old).hasBinaryContent(random(9));
    assertThat(local.toFile().list()).containsExactly("old");
    assertThat(stat("/f").get("lostBytes").getAsLong()).isPositive();
    assertThat(run("status").done()).contains("none (dead)");
  }

  @Test
  void aNameThatTheLocalDiskRefusesIsAClearError() {
    put("/nul/a\0b", "x");
    put("/long/" + "n".repeat(300), "x");
    run("get", "-r", "/nul", local).failed("cannot be a local name");
    run("get", "-r", "/long", local).failed("too long");
    assertThat(local).isEmptyDirectory();
  }
}
