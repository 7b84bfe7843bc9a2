package io.mayfly.namenode.internal.tree;

import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.Text;
import io.mayfly.model.NodeType;
import org.jspecify.annotations.Nullable;

/** An entry of the namespace. Any thread may read it; only {@link TreeEditor} changes it. */
public abstract sealed class Node permits Container, Leaf {
  /** Null for the root, and for a node that has been removed. */
  volatile @Nullable Container parent;

  volatile Name name;
  volatile NodeState state;

  Node(Name name, NodeState state) {
    this.name = name;
    this.state = state;
  }

  public abstract NodeType type();

  public final NodeState state() {
    return state;
  }

  /** False once this node, or one above it, has been removed. */
  public final boolean isAttached() {
    Node top = this;
    // The bound is for a reader that races moves, and then tries again.
    for (int depth = 0; depth < Limits.MAX_DEPTH; depth++) {
      Container above = top.parent;
      if (above == null) {
        break;
      }
      top = above;
    }
    return top.name.length() == 0;
  }

  /** The path of an attached node, as it goes into a message. Only for the applying thread. */
  public final String quotedPath() {
    StringBuilder path = new StringBuilder();
    for (Node node = this; node != null && node.name.length() > 0; node = node.parent) {
      path.insert(0, node.name).insert(0, '/');
    }
    return Text.quote(path.isEmpty() ? "/" : path.toString());
  }
}
