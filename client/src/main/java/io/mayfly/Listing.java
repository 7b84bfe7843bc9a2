package io.mayfly;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletableFuture;

/**
 * A cursor over a container's children, in the order of their names' UTF-8 bytes. It fetches a page
 * at a time and holds nothing on the server. A child that exists throughout is listed exactly once.
 * For one thread at a time.
 */
public interface Listing {
  boolean hasNext() throws IOException;

  /**
   * The next child.
   *
   * @throws NoSuchElementException at the end
   */
  NodeStatus next() throws IOException;

  /** The next children, at least one, or none at the end. */
  List<NodeStatus> nextPage() throws IOException;

  CompletableFuture<List<NodeStatus>> nextPageAsync();

  /** All the remaining children, in memory at once. */
  default List<NodeStatus> toList() throws IOException {
    List<NodeStatus> all = new ArrayList<>();
    while (hasNext()) {
      all.addAll(nextPage());
    }
    return all;
  }
}
