package io.mayfly.namenode.internal.tree;

import io.mayfly.core.internal.Attributes;

/** The heap that the parts of a node take, with 4-byte references, rounded up. */
public final class Footprint {
  /** The node, its key, its state, two array headers, and its entries in the parent's maps. */
  private static final int NODE_BYTES = 224;

  /** Two empty maps and their first tables. */
  private static final int CONTAINER_BYTES = 384;

  /** The map, and its entry among the content ids. */
  private static final int EXTENT_MAP_BYTES = 128;

  /** The slice, its key, and its node in the map. */
  private static final int SLICE_BYTES = 112;

  /** Traits of its own, and entries by deadline and by owner. */
  private static final int LIFETIME_BYTES = 192;

  private static final int ATTRIBUTE_SET_BYTES = 224;

  /** A map entry and two strings, without their text. */
  private static final int ATTRIBUTE_BYTES = 136;

  private Footprint() {}

  public static long of(Attributes attributes) {
    return ATTRIBUTE_SET_BYTES
        + (long) ATTRIBUTE_BYTES * attributes.asMap().size()
        + (long) Character.BYTES * attributes.sizeBytes();
  }

  /** Without its state. */
  static long of(Node node) {
    return (long) NODE_BYTES
        + node.name.length()
        + (node instanceof Container ? CONTAINER_BYTES : 0);
  }

  /** Without its attributes, which are shared. */
  static long of(NodeState state) {
    ExtentMap extents = state.extents();
    return state.inlineBytes().length
        + (state.traits().lifetimeId == 0 ? 0 : LIFETIME_BYTES)
        + (extents == null ? 0 : EXTENT_MAP_BYTES + (long) SLICE_BYTES * extents.slices().size());
  }
}
