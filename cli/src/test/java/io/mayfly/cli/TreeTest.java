package io.mayfly.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.CreateOptions;
import io.mayfly.Mayfly;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TreeTest extends WithStore {
  @Test
  void aTreeComesBackWithItsEmptyDirectoriesAndFollowedLinks() throws IOException {
    for (int i = 0; i < 1100; i++) {
      write("in/many/" + i, random(i * 7));
    }
    write("in/a/b/big", random(3 * MIB));
    Files.createDirectories(local.resolve("in/empty/too"));
    Files.createSymbolicLink(local.resolve("in/to-file"), Path.of("many/5"));
    Files.createSymbolicLink(local.resolve("in/to-directory"), Path.of("empty"));

    run("put", "-r", local.resolve("in"), "/x/copy").done();
    run("get", "-r", "/x/copy", local.resolve("out")).done();
    assertThat(contents(local.resolve("out")))
        .hasSize(1110)
        .isEqualTo(contents(local.resolve("in")));
    assertThat(run("ls", "/x/copy/many").done()).hasLineCount(1100);

    run("get", "-r", "/", local.resolve("root")).done();
    assertThat(contents(local.resolve("root/x/copy"))).isEqualTo(contents(local.resolve("in")));
    run("rm", "-r", "/x").done();
    assertStoreIsEmpty();
  }

  @Test
  void whatCannotBeCopiedIsNamedBeforeAnythingIsWritten() throws Exception {
    Path top = write("in/a", random(1)).getParent();
    Path odd = top.resolve("odd");
    for (Map.Entry<String, String> link :
        Map.of(".", "a loop", "odd", "in a loop", "none", "dangling", "/dev/null", "device")
            .entrySet()) {
      Files.createSymbolicLink(odd, Path.of(link.getKey()));
      run("put", "-r", top, "/copy").failed("odd'", link.getValue());
      Files.delete(odd);
    }
    assertStoreIsEmpty();
  }

  @Test
  void aFailedCopyRemovesWhatItAdded() throws IOException {
    for (int i = 0; i < 30; i++) {
      write("in/d" + i % 3 + "/" + i, random(MIB));
    }
    run("put", "-r", local.resolve("in"), "/new/parent/copy").failed("full");
    assertStoreIsEmpty();
  }

  @Test
  void mergingKeepsWhatWasThere() throws IOException {
    write("in/a/new", random(1));
    write("in/z", "local".getBytes(StandardCharsets.UTF_8));
    put("/copy/z", "stored");
    put("/copy/other", "stored");

    run("put", "-r", local.resolve("in"), "/copy").failed("'/copy/z' already exists", "-f");
    assertThat(run("ls", "/copy").done()).isEqualTo("other\nz\n");
    assertThat(get("/copy/z")).isEqualTo("stored");

    run("put", "-rf", local.resolve("in"), "/copy").done();
    assertThat(run("ls", "/copy").done()).isEqualTo("a\nother\nz\n");
    assertThat(get("/copy/z")).isEqualTo("local");
    run("put", "-r", local.resolve("in"), "/copy/z").failed("'/copy/z' already exists, as a File");
  }

  @Test
  void aFlatDirectoryFillsATable() throws IOException {
    write("in/k1", random(5));
    write("in/k2", random(MIB));
    run("mkdir", "--table", "/t").done();
    run("put", "-r", local.resolve("in"), "/t").done();
    run("put", "-r", local.resolve("in"), "/t").done();
    run("get", "-r", "/t", local.resolve("out")).done();
    assertThat(contents(local.resolve("out"))).isEqualTo(contents(local.resolve("in")));

    write("in/sub/k3", random(5));
    run("put", "-r", local.resolve("in"), "/t").failed("Table");
  }

  @Test
  void aTableThatCannotBeListedIsNotCopiedAsEmpty() throws IOException {
    try (Mayfly client = Mayfly.connect(server)) {
      client.createTable("/t", CreateOptions.defaults().nonEnumerable()).put("k", random(1));
    }
    run("get", "-r", "/t", local.resolve("out")).failed("cannot be listed");
    assertThat(run("du").done()).contains("without 1 unlisted");
  }

  private static Map<String, Object> contents(Path top) throws IOException {
    Map<String, Object> contents = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(top, FileVisitOption.FOLLOW_LINKS)) {
      for (Path path : paths.toList()) {
        Object content =
            Files.isDirectory(path) ? "directory" : ByteBuffer.wrap(Files.readAllBytes(path));
        contents.put(top.relativize(path).toString(), content);
      }
    }
    return contents;
  }
}
