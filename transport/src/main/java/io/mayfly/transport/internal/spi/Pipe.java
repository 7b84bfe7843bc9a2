package io.mayfly.transport.internal.spi;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * A client's end of a connection: an ordered stream of request frames out, and of reply frames in.
 *
 * <p>One thread at a time writes, and one at a time reads, but not always the same ones. No method
 * reacts to an interrupt, other than by returning early from a wait with the flag still set.
 * Buffers may be on the heap, and are not kept after a call returns.
 */
public interface Pipe extends AutoCloseable {
  /**
   * Takes what it can without waiting, from {@code head} and then from {@code payload}. Together
   * they always end at the end of a frame, and {@code head} may hold several.
   *
   * @return whether it took any bytes
   */
  boolean write(ByteBuffer head, ByteBuffer payload) throws IOException;

  /**
   * Reads what has arrived, without waiting. It is called in a tight loop.
   *
   * @return the number of bytes, perhaps 0
   * @throws IOException once the server has closed the connection or died
   */
  int read(ByteBuffer into) throws IOException;

  /**
   * Sleeps until {@link #read} may have bytes, or for at most {@code timeoutNs}. Even with 0 it
   * finds out whether the server has gone.
   */
  void awaitReadable(long timeoutNs) throws IOException;

  /** Sleeps until {@link #write} may take more, or for at most {@code timeoutNs}. */
  void awaitWritable(long timeoutNs) throws IOException;

  /** Ends a current or the next {@link #awaitReadable}. Any thread may call, at any time. */
  void wakeUp();

  /** Frees everything. Called once, when no thread is reading or writing. */
  @Override
  void close();
}
