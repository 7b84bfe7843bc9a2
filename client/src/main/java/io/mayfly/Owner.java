package io.mayfly;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;

/** A lease that nodes belong to, through {@link CreateOptions#owner}. Thread-safe. */
public interface Owner extends Closeable {
  /** The lease's id. Any client of the same store can create nodes with it. */
  long id();

  /** Whether it has been closed, or this client has learned that it expired. */
  boolean hasEnded();

  /** Ends the lease, and removes its nodes. */
  @Override
  void close() throws IOException;

  CompletableFuture<Void> closeAsync();
}
