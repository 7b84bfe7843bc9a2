package io.mayfly.namenode.internal.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A container's children by name: open addressing, with the hashes beside the slots. Among millions
 * of keys a search is bound by cache misses, and a ConcurrentHashMap's entries and chains add more.
 * Any thread may search; only the applying thread may change.
 */
final class ChildIndex {
  private static final int MIN_SLOTS = 4;

  /** A slot with a hash and no node was vacated, and searches go on past it. */
  private record Slots(AtomicIntegerArray hashes, AtomicReferenceArray<@Nullable Node> nodes) {
    static Slots of(int count) {
      return new Slots(new AtomicIntegerArray(count), new AtomicReferenceArray<>(count));
    }

    int mask() {
      return hashes.length() - 1;
    }

    /** Takes the first slot with no node, and returns whether it had never been used. */
    boolean add(int hash, Node node) {
      int at = hash & mask();
      while (nodes.get(at) != null) {
        at = (at + 1) & mask();
      }
      boolean fresh = hashes.get(at) == 0;
      nodes.setRelease(at, node);
      hashes.setRelease(at, hash);
      return fresh;
    }
  }

  private volatile Slots slots = Slots.of(MIN_SLOTS);
  private final AtomicInteger size = new AtomicInteger();
  private int usedSlots;

  int size() {
    return size.get();
  }

  @Nullable Node get(Name name) {
    Slots current = slots;
    int hash = name.hashCode();
    for (int at = hash & current.mask(); ; at = (at + 1) & current.mask()) {
      Node node = current.nodes.get(at);
      int found = current.hashes.get(at);
      if (found == hash && node != null && node.name.equals(name)) {
        return node;
      }
      if (found == 0) {
        return null;
      }
    }
  }

  /** Adds a child, and returns the one of the same name that it replaces. */
  @Nullable Node put(Node child) {
    Node replaced = get(child.name);
    if (replaced != null) {
      slots.nodes.set(slotOf(replaced), child);
      return replaced;
    }
    if (usedSlots >= slots.hashes.length() / 4 * 3) {
      rebuild();
    }
    usedSlots += slots.add(child.name.hashCode(), child) ? 1 : 0;
    size.incrementAndGet();
    return null;
  }

  void remove(Node child) {
    slots.nodes.set(slotOf(child), null);
    size.decrementAndGet();
  }

  /** In no fixed order. Only the applying thread may call. */
  List<Node> children() {
    List<Node> children = new ArrayList<>(size());
    for (int at = 0; at <= slots.mask(); at++) {
      Node node = slots.nodes.get(at);
      if (node != null) {
        children.add(node);
      }
    }
    return children;
  }

  /**
   * Moves to slots that are at most half full. A search in the old ones sees them as they are now.
   */
  void rebuild() {
    Slots old = slots;
    Slots next = Slots.of(Math.max(MIN_SLOTS, Integer.highestOneBit(size()) * 4));
    for (int at = 0; at <= old.mask(); at++) {
      Node node = old.nodes.get(at);
      if (node != null) {
        next.add(old.hashes.get(at), node);
      }
    }
    usedSlots = size();
    slots = next;
  }

  /** The child must be there. */
  private int slotOf(Node child) {
    int at = child.name.hashCode() & slots.mask();
    while (slots.nodes.get(at) != child) {
      if (slots.hashes.get(at) == 0) {
        throw new IllegalStateException("a child is not in its container's index");
      }
      at = (at + 1) & slots.mask();
    }
    return at;
  }
}
