package io.mayfly.hadoop;

import io.mayfly.NodeOutputStream;
import io.mayfly.error.ClosedException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSExceptionMessages;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.fs.Syncable;
import org.apache.hadoop.fs.statistics.IOStatistics;
import org.apache.hadoop.fs.statistics.IOStatisticsSource;
import org.apache.hadoop.fs.statistics.StreamStatisticNames;
import org.apache.hadoop.fs.statistics.impl.IOStatisticsBinding;
import org.apache.hadoop.util.Progressable;
import org.jspecify.annotations.Nullable;

/** A stream that hands its caller's bytes straight to the client. Thread-safe. */
final class HadoopOutput extends OutputStream
    implements Syncable, StreamCapabilities, IOStatisticsSource {
  private final String path;
  private final NodeOutputStream out;
  private final boolean flushable;
  private final Connection connection;
  private final @Nullable Progressable progress;
  private final long start;
  private volatile boolean closed;

  private HadoopOutput(
      String path, Writes.Target target, Connection connection, @Nullable Progressable progress) {
    this.path = path;
    this.connection = connection;
    this.progress = progress;
    out = target.out();
    flushable = target.flushable();
    start = out.position();
  }

  static FSDataOutputStream open(
      String path,
      Writes.Target target,
      Connection connection,
      FileSystem.Statistics statistics,
      @Nullable Progressable progress) {
    HadoopOutput output = new HadoopOutput(path, target, connection, progress);
    connection.track(output);
    return new FSDataOutputStream(output, statistics, output.start);
  }

  @Override
  public void write(int value) throws IOException {
    try {
      out.write(value);
    } catch (IOException e) {
      throw Failures.translate(e, path);
    }
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      throw Failures.translate(e, path);
    }
    if (progress != null) {
      progress.progress();
    }
  }

  /** Commits nothing: libraries call it for every record, and a commit is a round trip. */
  @Override
  public void flush() {}

  @Override
  public void hflush() throws IOException {
    if (closed) {
      throw new ClosedException(FSExceptionMessages.STREAM_IS_CLOSED);
    }
    try {
      out.flush();
    } catch (IOException e) {
      throw Failures.translate(e, path);
    }
  }

  /** Logs call this to be seen, so it does not fail. Nothing is durable, so it is not claimed. */
  @Override
  public void hsync() throws IOException {
    hflush();
  }

  @Override
  @SuppressWarnings("deprecation") // Hadoop would have hsync imply hflush, but here only one holds
  public boolean hasCapability(String capability) {
    return switch (capability.toLowerCase(Locale.ROOT)) {
      case HFLUSH -> flushable;
      case IOSTATISTICS -> true;
      default -> false;
    };
  }

  @Override
  public IOStatistics getIOStatistics() {
    return IOStatisticsBinding.dynamicIOStatistics()
        .withLongFunctionCounter(
            StreamStatisticNames.STREAM_WRITE_BYTES, key -> out.position() - start)
        .build();
  }

  @Override
  public void close() throws IOException {
    closed = true;
    try {
      out.close();
    } catch (IOException e) {
      // Closing again must not throw again.
      out.abort();
      throw Failures.translate(e, path);
    } finally {
      connection.forget(this);
    }
  }
}
