package io.mayfly;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;

/**
 * The Bag at a path: Files that read as one. Thread-safe; {@link Mayfly} gives the common rules.
 */
public interface Bag {
  String path();

  /** Creates a File in this Bag. */
  default NodeOutputStream createFile(String name) throws IOException {
    return createFile(name, CreateOptions.defaults());
  }

  NodeOutputStream createFile(String name, CreateOptions options) throws IOException;

  CompletableFuture<NodeOutputStream> createFileAsync(String name, CreateOptions options);

  /**
   * Reads every File, in name order, as one stream, with several in flight. Each is read as it was
   * when its page of the listing was fetched. After a failure the stream stays failed.
   */
  NodeInputStream read() throws IOException;

  CompletableFuture<NodeInputStream> readAsync();
}
