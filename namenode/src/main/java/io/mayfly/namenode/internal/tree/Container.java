package io.mayfly.namenode.internal.tree;

import io.mayfly.model.NodeType;
import java.util.Collection;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A Directory, Table or Bag. Any thread may read it; only the applying thread changes it.
 *
 * <p>A change to one entry takes effect when the hash table shows it, so a search by name needs no
 * check. The order, the count and the time follow a moment later, so whoever reads those checks
 * {@link #isUnchangedSince}.
 */
public final class Container extends Node {
  /** A hash table never shrinks, so it is rebuilt once it holds this small a part of its peak. */
  private static final int SHRINK_FACTOR = 8;

  final ChildOrder order;
  final Reach reach = new Reach();
  private final NodeType type;

  /** Changes whenever a listing would, and is odd in the middle of that. */
  private final AtomicLong edits = new AtomicLong();

  private final ChildIndex byName = new ChildIndex();
  private int peakCount;

  Container(NodeType type, boolean enumerable, Name name, NodeState state) {
    super(name, state);
    this.type = type;
    order = enumerable ? new ChildOrder.Sorted() : new ChildOrder.Unlisted();
  }

  @Override
  public NodeType type() {
    return type;
  }

  public int childCount() {
    return byName.size();
  }

  boolean isEnumerable() {
    return order instanceof ChildOrder.Sorted;
  }

  @Nullable Node child(Name name) {
    return byName.get(name);
  }

  /** In no fixed order. */
  Collection<Node> children() {
    return byName.children();
  }

  long editStamp() {
    return edits.get();
  }

  boolean isUnchangedSince(long editStamp) {
    return (editStamp & 1) == 0 && edits.get() == editStamp;
  }

  /** Follows the swap of one child's state. */
  void childChanged() {
    edits.addAndGet(2);
  }

  /** Adds a child, in place of any other of its name. */
  void put(Node child, long modifiedMs) {
    stepEdit();
    child.parent = this;
    Node replaced = byName.put(child);
    if (replaced != null) {
      order.remove(replaced);
      replaced.parent = null;
    }
    order.add(child);
    state = state.modifiedAt(modifiedMs);
    stepEdit();
    peakCount = Math.max(peakCount, childCount());
    Reach.extendAbove(child);
  }

  void remove(Node child, long modifiedMs) {
    stepEdit();
    drop(child);
    state = state.modifiedAt(modifiedMs);
    stepEdit();
    if (childCount() < peakCount / SHRINK_FACTOR) {
      byName.rebuild();
      order.shrink();
      peakCount = childCount();
    }
  }

  /** Removes a child with no care for readers, as from a container that none can reach. */
  void drop(Node child) {
    byName.remove(child);
    order.remove(child);
    child.parent = null;
  }

  /** Starts or ends an edit. The parent's listing shows this container's count and time. */
  private void stepEdit() {
    edits.incrementAndGet();
    Container above = parent;
    if (above != null) {
      above.edits.incrementAndGet();
    }
  }
}
