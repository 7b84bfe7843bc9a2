package io.mayfly.datanode.nvmef;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assumptions.assumeThat;

import io.mayfly.core.internal.message.DatanodeInfo;
import io.mayfly.datanode.Datanode;
import io.mayfly.datanode.internal.Capacity;
import io.mayfly.datanode.testing.ChildJvm;
import io.mayfly.datanode.testing.Sample;
import io.mayfly.datanode.testing.TestStore;
import io.mayfly.error.AlreadyExistsException;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.BusyException;
import io.mayfly.error.DeviceException;
import io.mayfly.transport.internal.data.DatanodeLink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlashFileTest {
  private static final long MIB = 1 << 20;

  @TempDir Path dir;
  private Path file;
  private TestStore store;

  @BeforeEach
  void startNamenode() throws IOException {
    file = dir.resolve("flash");
    store = new TestStore(TestStore.quickSettings());
  }

  @AfterEach
  void stopNamenode() {
    store.close();
  }

  private Datanode start(boolean overwrite) throws IOException {
    return FlashDatanode.startOnFile(store.settings(), file, MIB, overwrite);
  }

  private ChildJvm startChild(String... jvmOptions) throws IOException {
    return FlashChild.start(
        store, dir, List.of(jvmOptions), "file", file.toString(), Long.toString(MIB));
  }

  private void assertRefusedUnlessOverwritten(byte[] content, String reason) throws IOException {
    Files.write(file, content);
    assertThatThrownBy(() -> start(false))
        .isInstanceOf(AlreadyExistsException.class)
        .hasMessageContainingAll(file.toString(), reason, "--overwrite");
    assertThat(file).hasBinaryContent(content);
    start(true).close();
    start(false).close();
  }

  private byte[] labelledContent() throws IOException {
    start(false).close();
    return Files.readAllBytes(file);
  }

  @Test
  void regionsOfASparseFileDoNotOverlap() throws IOException {
    long gib = 1L << 30;
    file = dir.resolve("new/folder/flash");
    try (Datanode datanode =
        FlashDatanode.startOnFile(store.settings(), file, 2 * gib + 12_000, false)) {
      assertThat(store.datanode().capacityBytes()).isEqualTo(2 * gib + 8192);
      assertThat(store.datanode().storageClass()).isEqualTo("flash");
      DatanodeLink link = store.attach("shm", 1, 1);
      List<Sample> samples =
          Stream.of(0L, gib - 8192, gib, 2 * gib).map(at -> Sample.at(at, 8192, at)).toList();
      for (Sample sample : samples) {
        sample.write(link);
      }
      for (Sample sample : samples) {
        sample.check(link);
      }
      assertThatThrownBy(() -> Sample.at(gib - 4096, 8192, 1).write(link))
          .isInstanceOf(BadRequestException.class);
    }
    assertThat(file).hasSize(Label.DATA_OFFSET);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void padsAWriteWithZerosAndNotWithAnotherClientsBytes() throws IOException {
    try (Datanode datanode = start(false)) {
      DatanodeLink link = store.attach("tcp", 1, 1);
      Sample.at(0, 4096, 1).write(link);
      Sample.at(4096, 10, 2).write(link);
      ByteBuffer chunk = ByteBuffer.allocate(4096);
      link.data().read(4096, chunk, new byte[4]).await();
      assertThat(Arrays.copyOfRange(chunk.array(), 10, 4096)).containsOnly(0);
    }
  }

  @Test
  void restartAfterAKillIsANewIncarnationWithTheSameId() throws IOException {
    DatanodeInfo killed;
    try (ChildJvm child = startChild()) {
      assertThat(child.firstLine()).startsWith("ready");
      killed = store.datanode().info();
      Sample sample = Sample.at(0, 5000, 1);
      DatanodeLink link = store.attach("tcp", 1, 1);
      sample.write(link);
      assertThatThrownBy(() -> start(true)).isInstanceOf(BusyException.class);
      sample.check(link);
    }
    try (Datanode datanode = start(false)) {
      assertThat(store.datanode().id()).isEqualTo(killed.id());
      assertThat(store.datanode().info().incarnation()).isNotEqualTo(killed.incarnation());
    }
  }

  @Test
  void refusingASecondServerInThisProcessKeepsTheLock() throws IOException {
    try (Datanode first = start(false)) {
      assertThatThrownBy(() -> start(true))
          .isInstanceOf(BusyException.class)
          .hasMessageContaining("in use");
      try (ChildJvm child = startChild()) {
        assertThat(child.firstLine()).contains("is in use by another datanode");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4096, 3_000_001})
  void leavesAForeignFileAsItWas(int length) throws IOException {
    assertRefusedUnlessOverwritten(Sample.at(0, length, 1).bytes().array(), "not Mayfly's");
  }

  @Test
  void fileOfZerosIsForeignToo() throws IOException {
    assertRefusedUnlessOverwritten(new byte[8192], "not Mayfly's");
  }

  @Test
  void refusesANewerFormat() throws IOException {
    byte[] content = labelledContent();
    content[Label.VERSION_AT] = Label.VERSION + 1;
    assertRefusedUnlessOverwritten(content, "format version 2, from a newer Mayfly");
  }

  @ParameterizedTest
  @ValueSource(ints = {12, 1024})
  void refusesADamagedLabel(int index) throws IOException {
    byte[] content = labelledContent();
    content[index] ^= 1;
    assertRefusedUnlessOverwritten(content, "damaged");
  }

  @Test
  void takesAnEmptyFile() throws IOException {
    Files.createFile(file);
    try (Datanode datanode = start(false)) {
      assertThat(file).hasSize(Label.DATA_OFFSET + MIB);
    }
  }

  @Test
  void refusesAFolder() throws IOException {
    Files.createDirectory(file);
    assertThatThrownBy(() -> start(true))
        .isInstanceOf(DeviceException.class)
        .hasMessageContaining("neither a file nor a block device");
  }

  @Test
  void refusesMoreThanTheDiskHasBeforeChangingAnything() throws IOException {
    assumeThat(Capacity.freeBytes(dir)).isLessThan(Capacity.MAX_BYTES);
    Callable<Datanode> huge =
        () -> FlashDatanode.startOnFile(store.settings(), file, Capacity.MAX_BYTES, true);
    assertThatThrownBy(huge::call)
        .isInstanceOf(DeviceException.class)
        .hasMessageContainingAll("needs 8 TiB", "free");
    assertThat(file).doesNotExist();

    Files.writeString(file, "mine");
    assertThatThrownBy(huge::call).isInstanceOf(DeviceException.class);
    assertThat(file).hasContent("mine");
  }

  @Test
  void explainsTooLittleDirectMemory() throws IOException {
    try (ChildJvm child = startChild("-XX:MaxDirectMemorySize=8m")) {
      assertThat(child.firstLine()).contains("DeviceException", "raise -XX:MaxDirectMemorySize");
    }
  }
}
