package io.mayfly.hadoop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mayfly.Bag;
import io.mayfly.Batch;
import io.mayfly.CreateOptions;
import io.mayfly.NodeInputStream;
import io.mayfly.Table;
import io.mayfly.model.NodeType;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.fs.StreamCapabilities;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Names, listings, globs, Tables and Bags, and the types of refusals. */
class NamespaceTest {
  @RegisterExtension static final LocalStore STORE = new LocalStore();

  private FileSystem fs;

  @BeforeEach
  void connect() throws IOException {
    fs = STORE.fs();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a:b", ":", "100%", "%3A", "%2F", "é 数 😀", "-x", " ", "a?b#c", "a+b", "x\\y", "[*]", "a\nb"
      })
  void anyNameWorks(String name) throws IOException {
    String text = "/top/" + name + "/" + name;
    Path file = new Path(null, null, text);
    try (FSDataOutputStream out = fs.create(file)) {
      out.write(7);
    }
    assertThat(STORE.read(text)).containsExactly(7);
    assertThat(paths(fs.listStatus(file.getParent()))).containsExactly(text);
    assertThat(paths(fs.globStatus(new Path("/t?p/*/*")))).containsExactly(text);
    String escaped = text.replaceAll("[\\\\\\[\\]*?]", "\\\\$0");
    assertThat(paths(fs.globStatus(new Path(null, null, escaped)))).containsExactly(text);
    try (FSDataInputStream in = fs.open(fs.listFiles(new Path("/"), true).next().getPath())) {
      assertThat(in.read()).isEqualTo(7);
    }
    assertThat(fs.rename(file, new Path("/top"))).as("its parent has that name").isFalse();
    assertThat(fs.rename(file, new Path("/"))).isTrue();
    STORE.context().rename(new Path(null, null, "/" + name), file);
    assertThat(STORE.names("/top/" + name)).containsExactly(name);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/",
        "/*",
        "/*/*",
        "/a/*/x",
        "/{a,b}/1",
        "/{a/1,b}/*",
        "/[a-b]/[^1]",
        "/f/*",
        "/none",
        "/none/*",
        "/a/none",
        "/{none,no}",
        "/{a/no,b/no}",
        "/*/none",
        "/a/1/x",
        "/?",
        "*",
        "../a/*",
        ".",
        "{/a,/b}",
        "/f/x"
      })
  void globsFindWhatHadoopsOwnSearchDoes(String pattern) throws IOException {
    for (String file : List.of("/a/1/x", "/a/2/x", "/a/2/y", "/b/1", "/f")) {
      STORE.write(file, new byte[1]);
    }
    FileContext context = STORE.context();
    context.setWorkingDirectory(new Path("/b"));
    fs.setWorkingDirectory(new Path("/b"));
    assertThat(fs.globStatus(new Path(pattern)))
        .isEqualTo(context.util().globStatus(new Path(pattern)));
  }

  @Test
  void iteratorsFetchAPageAtATime() throws IOException {
    STORE.client().createDirectory("/d");
    for (int first = 1000; first < 4000; first += 1000) {
      Batch batch = STORE.client().batch();
      for (int i = first; i < first + 1000; i++) {
        batch.writeFile("/d/" + i, ByteBuffer.allocate(0), CreateOptions.defaults());
      }
      batch.commit();
    }
    Path directory = new Path("/d");
    List<RemoteIterator<? extends FileStatus>> iterators =
        List.of(
            fs.listStatusIterator(directory),
            fs.listLocatedStatus(directory),
            STORE.context().listStatus(directory),
            STORE.context().listLocatedStatus(directory));
    STORE.write("/d/4000", new byte[1]);

    for (RemoteIterator<? extends FileStatus> entries : iterators) {
      for (int i = 1000; i <= 4000; i++) {
        assertThat(entries.next().getPath().getName()).isEqualTo("" + i);
      }
      assertThatThrownBy(entries::next).isInstanceOf(NoSuchElementException.class);
    }
  }

  @Test
  void aTableIsADirectoryOfValuesThatAppearWhole() throws IOException {
    Table table = STORE.client().createTable("/t");
    table.put("old", new byte[] {1});
    assertThat(fs.mkdirs(new Path("/t"))).isTrue();
    assertThat(fs.getFileStatus(new Path("/t")).isDirectory()).isTrue();
    assertThatThrownBy(() -> fs.create(new Path("/t/old"), false))
        .isInstanceOf(FileAlreadyExistsException.class);

    for (String key : List.of("new", "old")) {
      try (FSDataOutputStream out = fs.create(new Path("/t", key))) {
        out.write(2);
        out.hflush();
        assertThat(out.hasCapability(StreamCapabilities.HFLUSH)).isFalse();
        assertThat(table.get("old").orElseThrow()).containsExactly(1);
      }
      assertThat(table.get(key).orElseThrow()).containsExactly(2);
    }
    assertThat(fs.rename(new Path("/t/new"), new Path("/t/moved"))).isTrue();
    assertThat(paths(fs.listStatus(new Path("/t")))).containsExactly("/t/moved", "/t/old");
    try (FSDataInputStream in = fs.open(new Path("/t/moved"))) {
      assertThat(in.readAllBytes()).containsExactly(2);
    }
  }

  @Test
  void aBagIsADirectoryOfFiles() throws IOException {
    Bag bag = STORE.client().createBag("/bag");
    STORE.write("/second", new byte[] {2});
    try (FSDataOutputStream out = fs.create(new Path("/bag/first"))) {
      out.write(1);
    }
    assertThat(fs.rename(new Path("/second"), new Path("/bag"))).isTrue();
    try (NodeInputStream in = bag.read()) {
      assertThat(in.readAllBytes()).containsExactly(1, 2);
    }
    assertThat(fs.getFileStatus(new Path("/bag")).isDirectory()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/file", "/table", "/bag"})
  void onlyADirectoryHoldsDirectories(String parent) throws IOException {
    STORE.write("/file", new byte[1]);
    STORE.client().createTable("/table");
    STORE.client().createBag("/bag");
    for (String below : List.of("a", "a/b")) {
      assertThatThrownBy(() -> fs.mkdirs(new Path(parent, below)))
          .isInstanceOf(ParentNotDirectoryException.class);
      assertThatThrownBy(() -> fs.create(new Path(parent, below + "/f")))
          .isInstanceOf(ParentNotDirectoryException.class);
    }
  }

  @Test
  void makesTheDeepestPathAtOnce() throws IOException {
    String path = ("/" + "n".repeat(30)).repeat(256);
    assertThat(fs.mkdirs(new Path(path))).isTrue();
    assertThat(STORE.client().stat(path).type()).isEqualTo(NodeType.DIRECTORY);
  }

  @Test
  void refusalsHaveHadoopsTypesAndChangeNothing() throws IOException {
    STORE.write("/d/f", new byte[] {1});
    Path directory = new Path("/d");
    assertThatThrownBy(() -> fs.delete(directory, false))
        .isInstanceOf(PathIsNotEmptyDirectoryException.class);
    assertThatThrownBy(() -> fs.create(directory, true))
        .isInstanceOf(FileAlreadyExistsException.class);
    assertThatThrownBy(() -> fs.mkdirs(new Path("/d/f")))
        .isInstanceOf(FileAlreadyExistsException.class);
    assertThatThrownBy(() -> fs.open(directory)).isInstanceOf(FileNotFoundException.class);
    assertThatThrownBy(() -> fs.append(directory)).isInstanceOf(FileNotFoundException.class);
    assertThatThrownBy(() -> fs.truncate(directory, 0)).isInstanceOf(FileNotFoundException.class);
    assertThatThrownBy(
            () -> fs.createNonRecursive(new Path("/none/f"), true, 1, (short) 1, 1, null))
        .isInstanceOf(FileNotFoundException.class);
    assertThatThrownBy(() -> fs.createNonRecursive(new Path("/d/f/g"), true, 1, (short) 1, 1, null))
        .isInstanceOf(ParentNotDirectoryException.class);
    assertThat(fs.delete(new Path("/"), true)).isFalse();
    assertThat(STORE.names("/")).containsExactly("d");
    assertThat(STORE.read("/d/f")).containsExactly(1);
  }

  private static List<String> paths(FileStatus[] statuses) {
    return Arrays.stream(statuses).map(status -> status.getPath().toUri().getPath()).toList();
  }
}
