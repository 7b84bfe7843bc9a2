package io.mayfly.namenode.internal.tree;

import io.mayfly.error.StoreFullException;
import io.mayfly.namenode.internal.Memory;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the indexes and the budgets in step with the nodes. A state enters before lookups can see
 * it, and leaves after they no longer can. Only the holder of the writer mutex may call.
 */
final class Ledger {
  private final Tree tree;
  private final Lifetimes lifetimes;
  private final Memory memory;
  private long nodeCount;

  Ledger(Tree tree, Lifetimes lifetimes, Memory memory) {
    this.tree = tree;
    this.lifetimes = lifetimes;
    this.memory = memory;
    enter(tree.root, tree.root.state, null);
  }

  long nodeCount() {
    return nodeCount;
  }

  /** Fails unless {@code next} fits in place of {@code last}, with so many bytes besides. */
  void requireRoom(NodeState next, @Nullable NodeState last, long otherBytes)
      throws StoreFullException {
    Traits.Shared shared = next.traits().shared;
    long growth = otherBytes + Footprint.of(next);
    if (shared.users == 0) {
      growth += Footprint.of(shared.attributes);
    }
    if (last != null) {
      growth -= Footprint.of(last);
      Traits.Shared lastShared = last.traits().shared;
      if (lastShared != shared && lastShared.users == 1) {
        growth -= Footprint.of(lastShared.attributes);
      }
    }
    memory.metadata().requireRoomFor(growth);
  }

  void enter(Node node) {
    nodeCount++;
    memory.metadata().add(Footprint.of(node));
    enter(node, node.state, null);
  }

  /** Index entries that {@code last} has too are left alone. */
  void enter(Node node, NodeState state, @Nullable NodeState last) {
    count(state, 1);
    if (hasOwnLifetime(state, last)) {
      lifetimes.add(node, state.traits());
    }
    if (hasOwnContent(state, last)) {
      tree.byContentId.put(state.contentId(), node);
    }
  }

  void leave(Node node) {
    nodeCount--;
    memory.metadata().add(-Footprint.of(node));
    leave(node.state, null);
  }

  /** Index entries that {@code next} has too are left alone. */
  void leave(NodeState state, @Nullable NodeState next) {
    count(state, -1);
    if (hasOwnLifetime(state, next)) {
      lifetimes.remove(state.traits());
    }
    if (hasOwnContent(state, next)) {
      tree.byContentId.remove(state.contentId());
    }
  }

  private void count(NodeState state, int sign) {
    Traits.Shared shared = state.traits().shared;
    boolean wasUsed = shared.users > 0;
    shared.users += sign;
    long attributeBytes = wasUsed && shared.users > 0 ? 0 : Footprint.of(shared.attributes);
    memory.metadata().add(sign * (Footprint.of(state) + attributeBytes));
    memory.inline().add((long) sign * state.inlineBytes().length);
  }

  private static boolean hasOwnLifetime(NodeState state, @Nullable NodeState other) {
    long id = state.traits().lifetimeId;
    return id != 0 && (other == null || other.traits().lifetimeId != id);
  }

  private static boolean hasOwnContent(NodeState state, @Nullable NodeState other) {
    long id = state.contentId();
    return id != 0 && (other == null || other.contentId() != id);
  }
}
