package io.mayfly.namenode.internal.state;

import io.mayfly.error.StoreFullException;
import io.mayfly.namenode.internal.Budget;
import io.mayfly.namenode.internal.space.Extent;
import io.mayfly.namenode.internal.space.Hold;
import io.mayfly.namenode.internal.tree.Transaction;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The extents under a client's view. Only the applying thread may call. */
final class PinnedExtents implements Handle {
  /** The object, its map, and its entry in the session. */
  private static final int BASE_BYTES = 192;

  private final Budget budget;
  private final NavigableMap<Long, Extent> extents = new TreeMap<>();

  PinnedExtents(Budget budget, Transaction transaction) throws StoreFullException {
    this.budget = budget;
    transaction.charge(budget, BASE_BYTES);
  }

  void pin(Extent extent, Transaction transaction) throws StoreFullException {
    if (!extents.containsKey(extent.id())) {
      transaction.charge(budget, Hold.FOOTPRINT_BYTES);
      extents.put(extent.id(), extent);
      transaction.onRollback(() -> extents.remove(extent.id()));
      transaction.onCommit(extent::retain);
    }
  }

  @Override
  public List<Hold> end() {
    budget.add(-BASE_BYTES - (long) Hold.FOOTPRINT_BYTES * extents.size());
    return extents.values().stream().map(extent -> new Hold(extent, extent.capacity())).toList();
  }
}
