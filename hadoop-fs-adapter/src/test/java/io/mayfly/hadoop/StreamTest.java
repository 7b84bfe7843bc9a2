package io.mayfly.hadoop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mayfly.CreateOptions;
import io.mayfly.error.BusyException;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileRange;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading and writing, over each path that needs no special device. */
@ParameterizedClass
@ValueSource(strings = {"shm", "tcp"})
class StreamTest {
  @RegisterExtension static final LocalStore STORE = new LocalStore();

  private static final int MIB = 1 << 20;
  private static final Path FILE = new Path("/f");

  private final FileSystem fs;

  StreamTest(String transport) throws IOException {
    Configuration conf = STORE.conf();
    conf.set("mayfly.transport", transport);
    fs = FileSystem.newInstance(STORE.uri(), conf);
  }

  @AfterEach
  void disconnect() throws IOException {
    fs.close();
  }

  @Test
  void oneReadFillsABufferAcrossExtents() throws IOException {
    byte[] bytes = LocalStore.bytes(9 * MIB + 1);
    try (FSDataOutputStream out = fs.create(FILE)) {
      for (int at = 0; at < bytes.length; at += 4096) {
        out.write(bytes, at, Math.min(4096, bytes.length - at));
      }
    }
    assertThat(fs.getFileBlockLocations(FILE, 0, bytes.length)).hasSizeGreaterThan(1);
    ByteBuffer into = ByteBuffer.allocateDirect(bytes.length);
    try (FSDataInputStream in = fs.open(FILE)) {
      assertThat(in.read(into)).isEqualTo(bytes.length);
      assertThat(into.flip().mismatch(ByteBuffer.wrap(bytes))).isEqualTo(-1);
      assertThat(in.read(into.clear())).isEqualTo(-1);
      assertThat(in.read(1, into)).isEqualTo(bytes.length - 1);
      assertThat(into.flip().mismatch(ByteBuffer.wrap(bytes).position(1))).isEqualTo(-1);
      assertThat(in.read(Long.MAX_VALUE, into.clear())).isEqualTo(-1);
      assertThatThrownBy(() -> in.readFully(1, into)).isInstanceOf(EOFException.class);
    }
  }

  @Test
  void unbufferDropsWhatWasReadAheadAndKeepsThePosition() throws IOException {
    byte[] bytes = LocalStore.bytes(MIB);
    STORE.write("/f", bytes);
    try (FSDataInputStream in = fs.open(FILE)) {
      in.readNBytes(10);
      in.unbuffer();
      assertThat(in.readNBytes(10)).isEqualTo(Arrays.copyOfRange(bytes, 10, 20));
      damage(bytes);
      assertThat(in.read()).isEqualTo(bytes[20] & 0xFF);
      in.unbuffer();
      assertThatThrownBy(in::read).isInstanceOf(ChecksumException.class);
    }
  }

  @Test
  void hflushShowsBytesToNewReadersAndFlushCostsNothing() throws IOException {
    try (FSDataOutputStream out = fs.create(FILE)) {
      out.write(1);
      out.flush();
      assertThat(STORE.read("/f")).isEmpty();
      out.hflush();
      assertThat(STORE.read("/f")).containsExactly(1);
      out.write(2);
      out.hsync();
      assertThat(STORE.read("/f")).containsExactly(1, 2);
      assertThat(out.hasCapability(StreamCapabilities.HFLUSH)).isTrue();
      assertThat(out.hasCapability(StreamCapabilities.HSYNC)).isFalse();
      assertThatThrownBy(() -> fs.append(FILE)).isInstanceOf(BusyException.class);
    }
  }

  @Test
  void appendsAfterATruncate() throws IOException {
    STORE.write("/f", new byte[] {1, 2, 3});
    assertThatThrownBy(() -> fs.truncate(FILE, 4)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> fs.truncate(FILE, -1)).isInstanceOf(IllegalArgumentException.class);
    assertThat(fs.truncate(FILE, 2)).isTrue();
    try (FSDataOutputStream out = fs.append(FILE)) {
      assertThat(out.getPos()).isEqualTo(2);
      out.write(9);
    }
    assertThat(STORE.read("/f")).containsExactly(1, 2, 9);
  }

  @Test
  void aNewOpenSeesAnotherClientsOverwrite() throws IOException {
    for (int length : new int[] {MIB, 5, MIB + 1}) {
      STORE
          .client()
          .writeFile(
              "/f", ByteBuffer.wrap(LocalStore.bytes(length)), CreateOptions.defaults().replace());
      try (FSDataInputStream in = fs.open(FILE)) {
        assertThat(in.readAllBytes()).isEqualTo(LocalStore.bytes(length));
      }
    }
  }

  @Test
  void aWriterWhoseFileWasDeletedIsToldOnce() throws IOException {
    FSDataOutputStream out = fs.create(FILE);
    out.write(1);
    STORE.client().remove("/f");
    assertThatThrownBy(out::close).isInstanceOf(FileNotFoundException.class);
    out.close();
    assertThat(fs.exists(FILE)).isFalse();
  }

  @Test
  void aFlippedBitIsAChecksumExceptionInEveryKindOfRead() throws IOException {
    byte[] bytes = LocalStore.bytes(MIB + 2);
    STORE.write("/f", bytes);
    damage(bytes);
    try (FSDataInputStream in = fs.open(FILE)) {
      assertThatThrownBy(in::readAllBytes).isInstanceOf(ChecksumException.class);
      assertThatThrownBy(() -> in.readFully(0, new byte[100]))
          .isInstanceOf(ChecksumException.class);
      FileRange range = FileRange.createFileRange(0, 100);
      List<ByteBuffer> released = new CopyOnWriteArrayList<>();
      in.readVectored(List.of(range), ByteBuffer::allocate, released::add);
      assertThatThrownBy(range.getData()::get).hasCauseInstanceOf(ChecksumException.class);
      assertThat(released).hasSize(1);
    }
  }

  @Test
  @SuppressWarnings("deprecation") // what MapReduce and Spark read
  void countsBytesAndCalls() throws IOException {
    FileSystem.Statistics counts = FileSystem.getStatistics("mayfly", MayflyFileSystem.class);
    counts.reset();
    try (FSDataOutputStream out = fs.create(FILE)) {
      out.write(new byte[100]);
    }
    try (FSDataInputStream in = fs.open(FILE)) {
      in.readAllBytes();
      FileRange range = FileRange.createFileRange(10, 7);
      in.readVectored(List.of(range), length -> ByteBuffer.allocate(2 * length));
      assertThat(range.getData().join().remaining()).isEqualTo(7);
    }
    assertThat(List.of(counts.getBytesWritten(), counts.getBytesRead()))
        .containsExactly(100L, 107L);
    assertThat(List.of(counts.getWriteOps(), counts.getReadOps())).containsExactly(1, 1);
  }

  /** Flips a bit wherever a region has these bytes' first chunk. */
  private static void damage(byte[] bytes) throws IOException {
    ByteBuffer start = ByteBuffer.wrap(bytes, 0, 64);
    try (Stream<java.nio.file.Path> files = Files.walk(STORE.folder().toPath())) {
      for (java.nio.file.Path file :
          files.filter(each -> each.getFileName().toString().startsWith("region-")).toList()) {
        try (FileChannel channel =
            FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
          ByteBuffer region = channel.map(FileChannel.MapMode.READ_WRITE, 0, channel.size());
          for (int at = 0; at + 4096 <= region.limit(); at += 4096) {
            if (region.slice(at, 64).equals(start)) {
              region.put(at, (byte) (bytes[0] ^ 1));
            }
          }
        }
      }
    }
  }
}
