package io.mayfly.namenode.internal.tree;

import io.mayfly.error.StoreFullException;
import io.mayfly.namenode.internal.Budget;
import java.util.ArrayList;
import java.util.List;

/**
 * The undo log of the record being applied. What cannot be undone, such as freeing an extent, waits
 * for the commit. Lookups see each edit at once unless {@link #hideUntilEnd} was called, so without
 * that call nothing may fail after the one edit. Reused, by the applying thread only.
 */
public final class Transaction {
  private final TreeLock lock;
  private final List<Runnable> undoLog = new ArrayList<>();
  private final List<Runnable> deferred = new ArrayList<>();
  private long wideStamp;
  private long timeMs;

  public Transaction(TreeLock lock) {
    this.lock = lock;
  }

  /** The time that the record carries. */
  public long timeMs() {
    return timeMs;
  }

  public void setTime(long recordTimeMs) {
    timeMs = recordTimeMs;
  }

  /** Makes lookups wait, or try again, until the commit or rollback. */
  public void hideUntilEnd() {
    if (wideStamp == 0) {
      wideStamp = lock.beginWideChange();
    }
  }

  public void onRollback(Runnable undo) {
    undoLog.add(undo);
  }

  public void onCommit(Runnable action) {
    deferred.add(action);
  }

  /** Counts bytes against a budget, if they fit. */
  public void charge(Budget budget, long bytes) throws StoreFullException {
    budget.requireRoomFor(bytes);
    budget.add(bytes);
    onRollback(() -> budget.add(-bytes));
  }

  public void commit() {
    undoLog.clear();
    reveal();
    for (int i = 0; i < deferred.size(); i++) {
      deferred.get(i).run();
    }
    deferred.clear();
  }

  /** Undoes whatever has not been committed. */
  public void rollback() {
    try {
      for (int i = undoLog.size() - 1; i >= 0; i--) {
        undoLog.get(i).run();
      }
    } finally {
      undoLog.clear();
      deferred.clear();
      reveal();
    }
  }

  private void reveal() {
    if (wideStamp != 0) {
      lock.endWideChange(wideStamp);
      wideStamp = 0;
    }
  }
}
