package io.mayfly.model;

/** The five kinds of node. */
public enum NodeType {
  /** Bytes, in a Directory or Bag. The first to create a name wins. */
  FILE("File"),
  /** Bytes, in a Table. The last commit to a name wins. */
  KEY_VALUE("KeyValue"),
  /** Holds Files, Directories, Tables and Bags. */
  DIRECTORY("Directory"),
  /** Holds KeyValues. */
  TABLE("Table"),
  /** Holds Files, which can be read as one stream. */
  BAG("Bag");

  private final String label;

  NodeType(String label) {
    this.label = label;
  }

  /** Whether nodes of this type have children instead of bytes. */
  public boolean isContainer() {
    return this != FILE && this != KEY_VALUE;
  }

  /** Whether a node of this type may be the parent of a node of type {@code child}. */
  public boolean canHold(NodeType child) {
    return switch (this) {
      case DIRECTORY -> child != KEY_VALUE;
      case TABLE -> child == KEY_VALUE;
      case BAG -> child == FILE;
      case FILE, KEY_VALUE -> false;
    };
  }

  @Override
  public String toString() {
    return label;
  }
}
