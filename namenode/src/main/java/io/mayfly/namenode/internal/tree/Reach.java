package io.mayfly.namenode.internal.tree;

/**
 * Upper bounds on how far paths go on below a container, so that a move can keep to the limits on
 * paths without visiting its subtree. Only the applying thread may call.
 */
final class Reach {
  private int depth;
  private int bytes;

  /** Raises the bounds above a node that has just been given a parent. */
  static void extendAbove(Node node) {
    Node child = node;
    Container parent = child.parent;
    while (parent != null && parent.reach.cover(child)) {
      child = parent;
      parent = child.parent;
    }
  }

  /** Whether nothing below a node goes on for more than so many names and bytes. */
  static boolean fits(Node node, int maxDepth, int maxBytes) {
    if (!(node instanceof Container container)) {
      return maxDepth >= 0 && maxBytes >= 0;
    }
    Reach reach = container.reach;
    if (reach.isWithin(maxDepth, maxBytes)) {
      return true;
    }
    // Removes leave the bounds too high, so look, and remember what was seen.
    for (Node child : container.children()) {
      if (!fits(child, maxDepth - 1, maxBytes - stepBytes(child))) {
        return false;
      }
    }
    reach.depth = 0;
    reach.bytes = 0;
    container.children().forEach(reach::cover);
    return reach.isWithin(maxDepth, maxBytes);
  }

  private boolean isWithin(int maxDepth, int maxBytes) {
    return depth <= maxDepth && bytes <= maxBytes;
  }

  /** Returns whether a bound rose. */
  private boolean cover(Node child) {
    int childDepth = 1;
    int childBytes = stepBytes(child);
    if (child instanceof Container container) {
      childDepth += container.reach.depth;
      childBytes += container.reach.bytes;
    }
    boolean rises = childDepth > depth || childBytes > bytes;
    if (rises) {
      depth = Math.max(depth, childDepth);
      bytes = Math.max(bytes, childBytes);
    }
    return rises;
  }

  private static int stepBytes(Node child) {
    return 1 + child.name.length();
  }
}
