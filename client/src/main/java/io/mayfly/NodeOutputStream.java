package io.mayfly;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;

/**
 * Bytes written in order, with write-behind, so a later call may report an earlier write's failure.
 * A failure aborts the stream, and every later call repeats it. Calls take turns, and each first
 * waits for an asynchronous one before it.
 */
public abstract class NodeOutputStream extends OutputStream
    implements java.nio.channels.WritableByteChannel {
  /** Only Mayfly makes these. */
  protected NodeOutputStream() {}

  /** Writes all that remains in the buffer, which is the caller's again on return. */
  @Override
  public abstract int write(ByteBuffer bytes) throws IOException;

  public abstract CompletableFuture<Integer> writeAsync(ByteBuffer bytes);

  /** The node's length once all that was written is committed. */
  public abstract long position();

  /** Commits what was written, for new readers. On an unpublished File or a value, does nothing. */
  @Override
  public abstract void flush() throws IOException;

  public abstract CompletableFuture<Void> flushAsync();

  /** Commits the rest. If producing the bytes failed, {@link #abort} first. */
  @Override
  public abstract void close() throws IOException;

  public abstract CompletableFuture<Void> closeAsync();

  /** Drops what is not committed, and frees its space. Closing afterwards does nothing. */
  public abstract void abort();
}
