package io.mayfly.cli.command;

import io.mayfly.Listing;
import io.mayfly.Mayfly;
import io.mayfly.NodeStatus;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Visits a node and everything in it, each container before its children. It holds one page for
 * each level, whatever the size of the tree. One thread at a time.
 */
public final class Walk {
  private final Mayfly store;
  private final Deque<Listing> levels = new ArrayDeque<>();
  private @Nullable NodeStatus top;

  public Walk(Mayfly store, NodeStatus top) {
    this.store = store;
    this.top = top;
  }

  /** The next node, or null at the end. */
  public @Nullable NodeStatus next() throws IOException {
    NodeStatus node = top;
    top = null;
    while (node == null && !levels.isEmpty()) {
      if (levels.element().hasNext()) {
        node = levels.element().next();
      } else {
        levels.pop();
      }
    }
    if (node != null && node.childCount() > 0) {
      levels.push(store.list(node.path()));
    }
    return node;
  }
}
