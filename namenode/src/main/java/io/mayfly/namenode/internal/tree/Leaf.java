package io.mayfly.namenode.internal.tree;

import io.mayfly.model.NodeType;

/** A File or KeyValue. Its fields are chosen to fit in 32 bytes. */
public final class Leaf extends Node {
  private final boolean keyValue;

  /** Whether a writer may refer to this object, which then must not stand for a replacement. */
  boolean hadWriter;

  /** Its place among the children of a Table that keeps no order of names. */
  int slot;

  Leaf(NodeType type, Name name, NodeState state) {
    super(name, state);
    keyValue = type == NodeType.KEY_VALUE;
  }

  @Override
  public NodeType type() {
    return keyValue ? NodeType.KEY_VALUE : NodeType.FILE;
  }

  /** Only for the applying thread. */
  public void noteWriter() {
    hadWriter = true;
  }
}
