package io.mayfly.system.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.core.internal.Chunks;
import io.mayfly.model.TransportKind;
import io.mayfly.testing.Launcher;
import io.mayfly.testing.OnEachPath;
import io.mayfly.testing.WithStore;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Real files in and out of {@code mayfly up}, through the launcher. */
class RealFilesIT extends WithStore {
  private static final Pattern USED_BYTES = Pattern.compile("\"usedBytes\": *(\\d+)");

  @OnEachPath
  void comeBackWithTheSameDigestsAndLeaveNothing(TransportKind path) throws Exception {
    Launcher mayfly = new Launcher(store);
    mayfly.startStore("up", "--dram", "64m", "--flash", "512m", "--dir", store.folder().toString());
    Path tree = unpackClasses(store.folder().resolve("tree"));
    Map<String, String> digests = Digests.ofTree(tree);
    assertThat(digests).hasSizeGreaterThan(2000);

    mayfly.run(path, "put", Digests.LARGE_FILE.toString(), "/in/modules");
    assertThat(store.usedBytes("dram")).isEqualTo(64 * MIB);
    assertThat(store.usedBytes("flash"))
        .isEqualTo(Chunks.ceil(Files.size(Digests.LARGE_FILE)) - 64 * MIB);
    mayfly.run(path, "put", "-r", tree.toString(), "/in/tree");

    Path fileBack = store.folder().resolve("modules");
    Path treeBack = store.folder().resolve("tree-back");
    mayfly.run(path, "get", "/in/modules", fileBack.toString());
    mayfly.run(path, "get", "-r", "/in/tree", treeBack.toString());
    assertThat(Digests.ofFile(fileBack)).isEqualTo(Digests.ofFile(Digests.LARGE_FILE));
    assertThat(Digests.ofTree(treeBack)).isEqualTo(digests);

    mayfly.run(path, "rm", "-r", "/in");
    store.awaitUsedBytes(0);
    assertThat(
            USED_BYTES
                .matcher(mayfly.run(path, "status", "--json"))
                .results()
                .map(found -> found.group(1)))
        .containsOnly("0");
  }

  private static Path unpackClasses(Path top) throws IOException {
    Path classes =
        FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules/java.base/java");
    try (Stream<Path> all = Files.walk(classes)) {
      for (Path entry : all.distinct().toList()) {
        Files.copy(entry, top.resolve(classes.relativize(entry).toString()));
      }
    }
    return top;
  }
}
