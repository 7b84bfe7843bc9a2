package io.mayfly.hadoop;

import io.mayfly.NodeReader;
import io.mayfly.ReadRange;
import io.mayfly.error.ClosedException;
import io.mayfly.error.MayflyException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import org.apache.hadoop.fs.FSExceptionMessages;
import org.apache.hadoop.fs.FileRange;
import org.jspecify.annotations.Nullable;

/**
 * Reads many ranges at once, behind the caller. It checks them itself, since Hadoop's helpers for
 * that differ from one release to the next.
 */
final class VectoredRead {
  private VectoredRead() {}

  /**
   * Gives each range a future of its bytes.
   *
   * @param release gets the buffers back if the read fails
   * @param count is told the bytes on the calling thread, whose task Hadoop credits them to
   */
  static void start(
      NodeReader in,
      List<? extends FileRange> ranges,
      IntFunction<ByteBuffer> allocate,
      Consumer<ByteBuffer> release,
      LongConsumer count)
      throws IOException {
    Objects.requireNonNull(release, "release");
    if (!in.isOpen()) {
      throw new ClosedException(FSExceptionMessages.STREAM_IS_CLOSED);
    }
    for (FileRange range : ranges) {
      check(in, range);
    }
    List<ReadRange> reads = new ArrayList<>(ranges.size());
    for (FileRange range : ranges) {
      // A pool may hand out a larger buffer than was asked for.
      ByteBuffer buffer = allocate.apply(range.getLength()).clear().limit(range.getLength());
      reads.add(new ReadRange(range.getOffset(), buffer));
    }
    CompletableFuture<Void> done = in.readVectoredAsync(reads);
    for (int i = 0; i < reads.size(); i++) {
      ReadRange read = reads.get(i);
      ranges.get(i).setData(done.handle((nothing, failure) -> result(in, read, failure, release)));
      count.accept(ranges.get(i).getLength());
    }
  }

  private static void check(NodeReader in, FileRange range) throws EOFException {
    if (range.getLength() < 0) {
      throw new IllegalArgumentException("the length of " + range + " is negative");
    }
    if (range.getOffset() < 0 || range.getOffset() > in.length() - range.getLength()) {
      throw new EOFException(
          "%s lies outside %s, which has %d bytes"
              .formatted(range, MayflyException.quote(in.status().path()), in.length()));
    }
  }

  private static ByteBuffer result(
      NodeReader in, ReadRange read, @Nullable Throwable failure, Consumer<ByteBuffer> release) {
    if (failure == null) {
      return read.into().rewind();
    }
    release.accept(read.into());
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    throw new CompletionException(
        cause instanceof IOException io
            ? Failures.translate(io, in.status().path(), read.position())
            : cause);
  }
}
