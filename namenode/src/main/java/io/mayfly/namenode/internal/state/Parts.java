package io.mayfly.namenode.internal.state;

import io.mayfly.namenode.internal.Ids;
import io.mayfly.namenode.internal.Memory;
import io.mayfly.namenode.internal.space.Datanodes;
import io.mayfly.namenode.internal.space.StorageClasses;
import io.mayfly.namenode.internal.tree.Lifetimes;
import io.mayfly.namenode.internal.tree.Transaction;
import io.mayfly.namenode.internal.tree.Tree;
import io.mayfly.namenode.internal.tree.TreeEditor;
import io.mayfly.namenode.internal.tree.TreeLock;

/** The pieces of state that every rule works on, wired together. */
final class Parts {
  final TreeLock lock = new TreeLock();
  final Transaction transaction = new Transaction(lock);
  final Ids ids = new Ids();
  final Memory memory = new Memory();
  final StorageClasses classes = new StorageClasses();
  final Datanodes datanodes = new Datanodes(ids, memory, classes);
  final Tree tree = new Tree();
  final Lifetimes lifetimes = new Lifetimes();
  final TreeEditor editor = new TreeEditor(tree, lifetimes, transaction, memory);
  Config config = Config.UNBOOTED;

  void boot(StateRecord.Boot boot) {
    config = boot.config();
    ids.advanceTo(boot.idBase());
    memory.metadata().setLimit(config.metadataBytes());
    memory.inline().setLimit(config.inlineBudgetBytes());
    memory.peers().setLimit(config.peerBytes());
    classes.configure(config.classes());
    editor.initializeRoot(ids.next());
  }
}
