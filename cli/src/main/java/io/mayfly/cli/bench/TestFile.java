package io.mayfly.cli.bench;

import io.mayfly.CreateOptions;
import io.mayfly.Mayfly;
import io.mayfly.NodeOutputStream;
import io.mayfly.NodeReader;
import io.mayfly.core.internal.Text;
import io.mayfly.model.DatanodeStatus;
import io.mayfly.model.StorageClassStatus;
import io.mayfly.model.TransportKind;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The file that sequential passes write and read. For one thread. */
final class TestFile {
  /** Well past most processors' caches. */
  private static final long DEFAULT_BYTES = 256 << 20;

  /** Space comes back a moment after a removal. */
  private static final Duration FREEING_TIMEOUT = Duration.ofSeconds(5);

  private static final long FREEING_POLL_MS = 2;

  private final Mayfly store;
  private final String path;
  private final String storageClass;
  private final long bytes;
  private final Blocks blocks = new Blocks(Blocks.BYTES);
  private final ByteBuffer into = Blocks.buffer(Blocks.BYTES);

  /** Chooses the class and size that the options leave open. It writes nothing yet. */
  TestFile(Bench bench) throws IOException {
    store = bench.store();
    path = bench.folder() + "/file";
    Long wanted = bench.options().fileBytes;
    StorageClassStatus space =
        chooseClass(bench.options().storageClass, wanted != null ? wanted : 2L * Blocks.BYTES);
    storageClass = space.name();
    bytes =
        wanted != null
            ? wanted
            : Math.min(DEFAULT_BYTES, freeBytes(space) / 2 / Blocks.BYTES * Blocks.BYTES);
  }

  private StorageClassStatus chooseClass(@Nullable String name, long neededBytes)
      throws IOException {
    List<StorageClassStatus> classes = store.status().classes();
    StringJoiner free = new StringJoiner(", ");
    for (StorageClassStatus space : classes) {
      if ((name == null || name.equals(space.name())) && freeBytes(space) >= neededBytes) {
        return space;
      }
      free.add(space.name() + " has " + Text.size(freeBytes(space)));
    }
    throw new IOException(
        "no storage class%s has %s free (%s); choose another --class or a smaller --size, or add a datanode"
            .formatted(
                name == null ? "" : " named " + Text.quote(name), Text.size(neededBytes), free));
  }

  private static long freeBytes(StorageClassStatus space) {
    return space.capacityBytes() - space.usedBytes();
  }

  long bytes() {
    return bytes;
  }

  String storageClass() {
    return storageClass;
  }

  /** The slowest path to a datanode of the file's class. */
  TransportKind transport() throws IOException {
    EnumSet<TransportKind> kinds = EnumSet.of(TransportKind.SHM);
    for (DatanodeStatus datanode : store.status().datanodes()) {
      if (datanode.alive() && datanode.storageClass().equals(storageClass)) {
        kinds.add(store.transport(datanode).kind());
      }
    }
    return Collections.max(kinds);
  }

  /** Creates, fills and closes it. */
  void write(Mayfly client) throws IOException {
    try (NodeOutputStream out =
        client.createFile(path, CreateOptions.defaults().pinToClass(storageClass))) {
      for (long block = 0; block < bytes / Blocks.BYTES; block++) {
        out.write(blocks.numbered(block));
      }
    }
  }

  /** Opens it, reads it to its end and closes it. */
  void read(Mayfly client) throws IOException {
    try (NodeReader in = client.read(path)) {
      for (long block = 0; block < bytes / Blocks.BYTES; block++) {
        if (in.read(into.clear()) != Blocks.BYTES) {
          throw new EOFException(
              Text.quote(path) + " is shorter than was written; please report it");
        }
      }
    }
  }

  /** A pass of its own: were a timed pass to stop its clock for this, read-ahead would run on. */
  void verify() throws IOException {
    try (NodeReader in = store.read(path)) {
      for (long block = 0; block < bytes / Blocks.BYTES; block++) {
        in.read(into.clear());
        blocks.verify(into, block, path);
      }
    }
  }

  /** Removes it if it is there, and waits until there is room to write it again. */
  void remove() throws IOException, InterruptedException {
    if (store.lookup(path).isPresent()) {
      store.remove(path);
    }
    long deadlineNs = System.nanoTime() + FREEING_TIMEOUT.toNanos();
    while (!hasRoom() && System.nanoTime() - deadlineNs < 0) {
      Thread.sleep(FREEING_POLL_MS);
    }
  }

  private boolean hasRoom() throws IOException {
    return store.status().classes().stream()
        .anyMatch(space -> space.name().equals(storageClass) && freeBytes(space) >= bytes);
  }
}
