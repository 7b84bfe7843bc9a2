package io.mayfly;

import io.mayfly.error.DataDeletedException;
import io.mayfly.error.DataLostException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;

/**
 * Bytes read in order, with read-ahead. Every byte is checked before a read returns it. A read that
 * fails, with a {@link DataDeletedException}, {@link DataLostException} or {@link
 * DataCorruptException} for instance, may leave garbage in the buffer. Calls take turns.
 */
public abstract class NodeInputStream extends InputStream
    implements java.nio.channels.ReadableByteChannel {
  /** Large enough to be read into directly, and small enough to stay in cache on its way out. */
  private static final int TRANSFER_BYTES = 256 << 10;

  /** Only Mayfly makes these. */
  protected NodeInputStream() {}

  /** Fills the buffer unless the stream ends first. Returns the count, or -1 at the end. */
  @Override
  public abstract int read(ByteBuffer into) throws IOException;

  /** Like {@link #read(ByteBuffer)}. Any later call first waits for this one. */
  public abstract CompletableFuture<Integer> readAsync(ByteBuffer into);

  @Override
  public final int read(byte[] bytes, int offset, int length) throws IOException {
    return read(ByteBuffer.wrap(bytes, offset, length));
  }

  @Override
  public final long transferTo(OutputStream out) throws IOException {
    int known = available();
    byte[] bytes = new byte[known > 0 ? Math.min(known, TRANSFER_BYTES) : TRANSFER_BYTES];
    long total = 0;
    for (int count = read(bytes); count >= 0; count = read(bytes)) {
      out.write(bytes, 0, count);
      total += count;
    }
    return total;
  }

  /** Where the next read starts. */
  public abstract long position();

  /** Gives back the read-ahead buffers. */
  @Override
  public abstract void close();
}
