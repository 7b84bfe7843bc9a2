package io.mayfly.benchmarks.probe;

import io.mayfly.Mayfly;
import io.mayfly.benchmarks.report.Measurement;
import io.mayfly.benchmarks.report.Results;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Streams one file through Hadoop's API and through the client's, in turns, with the same buffer.
 */
public final class HadoopStreamProbe {
  private static final String FILE = "/file";
  private static final int WARM_UP_ROUNDS = 3;

  /** A usual {@code io.file.buffer.size}. Each call's overhead counts for more than with 1 MiB. */
  private static final int BUFFER_BYTES = 128 << 10;

  private interface Opener<T> {
    T open() throws IOException;
  }

  /** One API, and its speeds in MB/s. */
  private record Side(
      Opener<OutputStream> create,
      Opener<InputStream> open,
      List<Double> writes,
      List<Double> reads) {
    Side(Opener<OutputStream> create, Opener<InputStream> open) {
      this(create, open, new ArrayList<>(), new ArrayList<>());
    }
  }

  private final byte[] buffer = new byte[BUFFER_BYTES];
  private final long fileBytes;

  private HadoopStreamProbe(long fileBytes) {
    this.fileBytes = fileBytes;
    new SplittableRandom(0).nextBytes(buffer);
  }

  /** Takes the store's address, the transport, the file's bytes, and rounds. */
  public static void main(String[] args) throws IOException {
    Configuration conf = new Configuration();
    conf.set("mayfly.transport", args[1]);
    HadoopStreamProbe probe = new HadoopStreamProbe(Long.parseLong(args[2]));
    try (FileSystem fs = FileSystem.newInstance(URI.create(args[0]), conf);
        Mayfly store = Mayfly.connect(args[0], Map.of("mayfly.transport", args[1]))) {
      Side adapter = new Side(() -> fs.create(new Path(FILE)), () -> fs.open(new Path(FILE)));
      Side client = new Side(() -> store.createFile(FILE), () -> store.read(FILE));
      for (int round = -WARM_UP_ROUNDS; round < Integer.parseInt(args[3]); round++) {
        for (Side side : round % 2 == 0 ? List.of(adapter, client) : List.of(client, adapter)) {
          double write = probe.write(side);
          double read = probe.read(side);
          store.remove(FILE);
          if (round >= 0) {
            side.writes().add(write);
            side.reads().add(read);
          }
        }
      }
      Results.print(
          new Measurement("read", "MB/s", adapter.reads()).beside("native client", client.reads()),
          new Measurement("write", "MB/s", adapter.writes())
              .beside("native client", client.writes()));
    }
  }

  private double write(Side side) throws IOException {
    ByteBuffer stamped = ByteBuffer.wrap(buffer);
    long startNs = System.nanoTime();
    try (OutputStream out = side.create().open()) {
      for (long position = 0; position < fileBytes; position += BUFFER_BYTES) {
        out.write(stamped.putLong(0, position).array());
      }
    }
    return speedSince(startNs);
  }

  private double read(Side side) throws IOException {
    ByteBuffer stamped = ByteBuffer.wrap(buffer);
    long startNs = System.nanoTime();
    try (InputStream in = side.open().open()) {
      for (long position = 0; position < fileBytes; position += BUFFER_BYTES) {
        if (in.read(buffer) != BUFFER_BYTES || stamped.getLong(0) != position) {
          throw new IOException("the file has the wrong bytes at " + position);
        }
      }
    }
    return speedSince(startNs);
  }

  private double speedSince(long startNs) {
    return fileBytes * 1e3 / (System.nanoTime() - startNs);
  }
}
