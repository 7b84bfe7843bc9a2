package io.mayfly.system.faults;

import static io.mayfly.testing.Bytes.assertBytes;
import static io.mayfly.testing.Bytes.random;
import static io.mayfly.testing.Bytes.slice;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.mayfly.Bag;
import io.mayfly.Mayfly;
import io.mayfly.NodeInputStream;
import io.mayfly.NodeReader;
import io.mayfly.ReadRange;
import io.mayfly.Table;
import io.mayfly.core.internal.Limits;
import io.mayfly.error.DataCorruptException;
import io.mayfly.model.TransportKind;
import io.mayfly.testing.Backend;
import io.mayfly.testing.OnEachPathAndBackend;
import io.mayfly.testing.WithStore;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Damage to the memory or device under a datanode. */
class FlippedBitTest extends WithStore {
  private static final int CHUNK = Limits.CHUNK_BYTES;

  @OnEachPathAndBackend
  void isReportedByEveryKindOfReadAndSparesTheRest(TransportKind path, Backend backend)
      throws IOException {
    store.startNamenode().startDatanode(backend, MIB);
    Mayfly client = store.connect(path);
    byte[] bytes = random(1, 40 * CHUNK + 100);
    Bag bag = client.createBag("/bag");
    Table table = client.createTable("/t");
    client.writeFile("/bag/f", bytes);
    table.put("key", random(2, 5000));
    Path medium = store.filesOf(backend).get(0);

    // A full chunk's sum is beside the data, and the tail's is in the namenode.
    for (int damaged : new int[] {20 * CHUNK, 40 * CHUNK}) {
      long at = find(medium, slice(bytes, damaged, 64)) + 50;
      flip(medium, at);
      try (NodeReader in = client.read("/bag/f");
          NodeInputStream all = bag.read()) {
        assertThatThrownBy(in::readAllBytes)
            .isInstanceOf(DataCorruptException.class)
            .hasMessageContaining("/bag/f");
        assertThrows(
            DataCorruptException.class, () -> in.read(damaged + 50, ByteBuffer.allocate(1)));
        assertThrows(
            DataCorruptException.class,
            () ->
                in.readVectored(
                    List.of(new ReadRange(damaged - 5, ByteBuffer.allocateDirect(99)))));
        assertThrows(DataCorruptException.class, () -> in.view(0, bytes.length));
        assertThrows(DataCorruptException.class, all::readAllBytes);
        ByteBuffer before = ByteBuffer.allocate(damaged);
        in.read(0, before);
        assertBytes(before.array(), slice(bytes, 0, damaged));
        flip(medium, at);
        assertBytes(in.readAllBytes(), bytes);
      }
    }
    flip(medium, find(medium, slice(random(2, 5000), 0, 64)));
    assertThrows(DataCorruptException.class, () -> table.get("key"));
    store.emptyAndCheckForLeaks();
  }

  private static long find(Path medium, byte[] chunkStart) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(medium.toFile(), "r")) {
      byte[] found = new byte[chunkStart.length];
      for (long at = 0; ; at += CHUNK) {
        file.seek(at);
        file.readFully(found);
        if (Arrays.equals(found, chunkStart)) {
          return at;
        }
      }
    }
  }

  private static void flip(Path medium, long at) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(medium.toFile(), "rwd")) {
      file.seek(at);
      int value = file.read();
      file.seek(at);
      file.write(value ^ 0x10);
    }
  }
}
