package io.mayfly.hadoop;

import io.mayfly.NodeReader;
import io.mayfly.error.MayflyException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.hadoop.fs.ByteBufferPositionedReadable;
import org.apache.hadoop.fs.ByteBufferReadable;
import org.apache.hadoop.fs.CanUnbuffer;
import org.apache.hadoop.fs.FSExceptionMessages;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileRange;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.fs.statistics.IOStatistics;
import org.apache.hadoop.fs.statistics.IOStatisticsSource;
import org.apache.hadoop.fs.statistics.StreamStatisticNames;
import org.apache.hadoop.fs.statistics.impl.IOStatisticsBinding;

/** A stream that has the client read straight into its caller's buffers. Thread-safe. */
final class HadoopInput extends FSInputStream
    implements ByteBufferReadable,
        ByteBufferPositionedReadable,
        CanUnbuffer,
        StreamCapabilities,
        IOStatisticsSource {
  private static final Set<String> CAPABILITIES =
      Set.of(READBYTEBUFFER, PREADBYTEBUFFER, UNBUFFER, VECTOREDIO, IOSTATISTICS);

  private final NodeReader in;
  private final String path;
  private final FileSystem.Statistics statistics;
  private final LongAdder bytesRead = new LongAdder();

  HadoopInput(NodeReader in, FileSystem.Statistics statistics) {
    this.in = in;
    this.statistics = statistics;
    path = in.status().path();
  }

  @Override
  public int read() throws IOException {
    try {
      int value = in.read();
      count(value < 0 ? 0 : 1);
      return value;
    } catch (IOException e) {
      throw Failures.translate(e, path, in.position());
    }
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    validatePositionedReadArgs(0, bytes, offset, length);
    return read(ByteBuffer.wrap(bytes, offset, length));
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    try {
      int count = in.read(into);
      count(count);
      return count;
    } catch (IOException e) {
      throw Failures.translate(e, path, in.position());
    }
  }

  @Override
  public int read(long position, byte[] bytes, int offset, int length) throws IOException {
    validatePositionedReadArgs(position, bytes, offset, length);
    return read(position, ByteBuffer.wrap(bytes, offset, length));
  }

  @Override
  public int read(long position, ByteBuffer into) throws IOException {
    if (position < 0) {
      throw outside(FSExceptionMessages.NEGATIVE_SEEK, position);
    }
    try {
      int count = in.read(Math.min(position, in.length()), into);
      count(count);
      return count;
    } catch (IOException e) {
      throw Failures.translate(e, path, position);
    }
  }

  @Override
  public void readFully(long position, ByteBuffer into) throws IOException {
    if (read(position, into) < 0 || into.hasRemaining()) {
      throw outside(FSExceptionMessages.EOF_IN_READ_FULLY, position);
    }
  }

  /** Hadoop 3.3.4 has no {@link FileRange}, so only {@link VectoredRead} may use one. */
  @Override
  public void readVectored(List<? extends FileRange> ranges, IntFunction<ByteBuffer> allocate)
      throws IOException {
    readVectored(ranges, allocate, buffer -> {});
  }

  @Override
  public void readVectored(
      List<? extends FileRange> ranges,
      IntFunction<ByteBuffer> allocate,
      Consumer<ByteBuffer> release)
      throws IOException {
    VectoredRead.start(in, ranges, allocate, release, this::count);
  }

  @Override
  public void seek(long position) throws IOException {
    if (position < 0) {
      throw outside(FSExceptionMessages.NEGATIVE_SEEK, position);
    }
    if (position > in.length()) {
      throw outside(FSExceptionMessages.CANNOT_SEEK_PAST_EOF, position);
    }
    in.seek(position);
  }

  @Override
  public long getPos() {
    return in.position();
  }

  /** The client tries every copy by itself. */
  @Override
  public boolean seekToNewSource(long position) {
    return false;
  }

  @Override
  public long skip(long count) throws IOException {
    return in.skip(count);
  }

  @Override
  public int available() throws IOException {
    return in.available();
  }

  @Override
  public void unbuffer() {
    in.unbuffer();
  }

  @Override
  public boolean hasCapability(String capability) {
    return CAPABILITIES.contains(capability.toLowerCase(Locale.ROOT));
  }

  @Override
  public IOStatistics getIOStatistics() {
    return IOStatisticsBinding.dynamicIOStatistics()
        .withLongFunctionCounter(StreamStatisticNames.STREAM_READ_BYTES, key -> bytesRead.sum())
        .build();
  }

  @Override
  public void close() {
    in.close();
  }

  private void count(long bytes) {
    if (bytes > 0) {
      statistics.incrementBytesRead(bytes);
      bytesRead.add(bytes);
    }
  }

  private EOFException outside(String problem, long position) {
    return new EOFException(
        "%s: position %d of %s, which has %d bytes"
            .formatted(problem, position, MayflyException.quote(path), in.length()));
  }
}
