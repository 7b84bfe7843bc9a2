package io.mayfly;

import io.mayfly.error.BadRequestException;
import io.mayfly.error.DataDeletedException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * A File or KeyValue as it was when it was opened. Appends and moves do not disturb it. After any
 * other change, a read gives the old bytes or a {@link DataDeletedException}, never a mixture.
 *
 * <p>Calls that take a position leave the stream's own alone, and may run at the same time.
 */
public abstract class NodeReader extends NodeInputStream {
  /** Only Mayfly makes these. */
  protected NodeReader() {}

  /** The node's status when it was opened. */
  public abstract NodeStatus status();

  public final long length() {
    return status().length();
  }

  /** Moves the stream to a position from 0 to its length. */
  public abstract void seek(long position) throws IOException;

  /** Gives back the read-ahead buffers of a stream that will be idle. It stays where it is. */
  public abstract void unbuffer();

  /** Fills the buffer unless the node ends first. Returns the count, or -1 at or past the end. */
  public abstract int read(long position, ByteBuffer into) throws IOException;

  public abstract CompletableFuture<Integer> readAsync(long position, ByteBuffer into);

  /**
   * Fills every range's buffer, with many in flight at once. Ranges may overlap, in any order.
   *
   * @throws BadRequestException before reading anything, if one lies outside the node
   */
  public abstract void readVectored(List<ReadRange> ranges) throws IOException;

  public abstract CompletableFuture<Void> readVectoredAsync(List<ReadRange> ranges);

  /**
   * A checked view of a range. What is in DRAM on this host is not copied. The rest is, up to
   * {@code mayfly.client.memory}. The view stays valid when this reader is closed.
   */
  public abstract NodeView view(long position, long length) throws IOException;

  public abstract CompletableFuture<NodeView> viewAsync(long position, long length);

  /** The pieces that overlap a range, in order. Holes and bytes kept in the namenode have none. */
  public abstract List<BlockLocation> locations(long position, long length) throws IOException;

  public abstract CompletableFuture<List<BlockLocation>> locationsAsync(long position, long length);
}
