package io.mayfly.transport.internal.shm;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Maps and fills shared-memory files. */
public final class SharedFiles {
  private static final int ZEROS_BYTES = 64 << 10;

  private SharedFiles() {}

  /** Maps all of a file for reading and writing, also on a thread that has been interrupted. */
  public static MappedByteBuffer map(Path file) throws IOException {
    // An interrupt would close the channel, and fail a connection that other threads share.
    boolean interrupted = Thread.interrupted();
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      return channel.map(FileChannel.MapMode.READ_WRITE, 0, channel.size());
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Writes zeros, so that a full folder fails here, and not as a fault in a later access. */
  public static void reserve(Path file, long bytes) throws IOException {
    ByteBuffer zeros = ByteBuffer.allocate(ZEROS_BYTES);
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      for (long done = 0; done < bytes; ) {
        done += channel.write(zeros.clear().limit((int) Math.min(ZEROS_BYTES, bytes - done)));
      }
    }
  }
}
