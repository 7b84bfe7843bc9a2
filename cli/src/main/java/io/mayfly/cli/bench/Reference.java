package io.mayfly.cli.bench;

import java.io.Closeable;
import java.io.IOException;

/**
 * The plain way to move a file's worth of bytes, with no store and no checksums. For one thread.
 */
interface Reference extends Closeable {
  /** What it does for a write or a read, with what a reader needs to judge it. */
  String name(Work work);

  /** Writes or reads all of its bytes once. */
  void pass(Work work) throws IOException, InterruptedException;
}
