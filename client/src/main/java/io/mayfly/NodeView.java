package io.mayfly;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * A node's bytes in place. They stay as they are, even if the node is removed, until the view is
 * closed or this process ends. Until then their space is not free. Thread-safe.
 */
public interface NodeView extends Closeable {
  /** New read-only buffers that hold the range, in order. After close their bytes are arbitrary. */
  List<ByteBuffer> buffers() throws IOException;

  /** Whether no byte had to be copied from a datanode. */
  boolean isZeroCopy();

  @Override
  void close();
}
