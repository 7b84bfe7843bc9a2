package io.mayfly.cli.transfer;

import io.mayfly.CreateOptions;
import io.mayfly.Mayfly;
import io.mayfly.NodeStatus;
import io.mayfly.core.internal.NodePath;
import io.mayfly.error.NotEmptyException;
import io.mayfly.error.NotFoundException;
import io.mayfly.model.NodeType;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedDeque;

/** Copies a local directory into the store. If that fails, it removes every node that it added. */
final class TreeUpload {
  private final Mayfly store;
  private final CreateOptions options;
  private final Uploader uploader;

  /** Latest first, so children come before their parents. */
  private final Deque<NodePath> added = new ConcurrentLinkedDeque<>();

  /** The containers that were there before. Only in these can a name be taken. */
  private final Map<NodePath, NodeType> existing = new HashMap<>();

  TreeUpload(Mayfly store, CreateOptions options, Uploader uploader) {
    this.store = store;
    this.options = options.makeParents(false);
    this.uploader = uploader;
  }

  void run(LocalTree tree, NodePath top) throws IOException, InterruptedException {
    boolean done = false;
    try {
      makeParentsOf(top);
      makeDirectory(top, options);
      for (LocalTree.Entry directory : tree.directories()) {
        makeDirectory(directory.path(), options);
      }
      Queue<LocalTree.Entry> files = new ArrayDeque<>(tree.files());
      Copiers.run(files::poll, this::copy);
      done = true;
    } finally {
      if (!done) {
        removeAdded();
      }
    }
  }

  private void makeParentsOf(NodePath path) throws IOException {
    if (!path.isRoot()) {
      makeParentsOf(path.parent());
      makeDirectory(path.parent(), CreateOptions.defaults());
    }
  }

  private void makeDirectory(NodePath path, CreateOptions how) throws IOException {
    if (path.isRoot() || existing.containsKey(path.parent())) {
      Optional<NodeType> type = store.lookup(path.toString()).map(NodeStatus::type);
      if (type.isPresent() && type.get().isContainer()) {
        existing.put(path, type.get());
        return;
      }
    }
    // Another put may be making the same parents.
    add(path, () -> store.createDirectory(path.toString(), how.keepExisting()));
  }

  private void copy(LocalTree.Entry file, ByteBuffer buffer) throws IOException {
    NodeType parent = existing.get(file.path().parent());
    Uploader.Input input = Uploader.Input.open(file.local(), file.sizeBytes());
    try (ReadableByteChannel ignored = input.channel()) {
      Creation upload = () -> uploader.upload(input, file.path(), parent == NodeType.TABLE, buffer);
      if (parent != null && uploader.replaces(file.path())) {
        upload.run();
      } else {
        add(file.path(), upload);
      }
    }
  }

  private interface Creation {
    void run() throws IOException;
  }

  private void add(NodePath path, Creation creation) throws IOException {
    try {
      creation.run();
    } catch (InterruptedIOException mayHaveTakenEffect) {
      added.push(path);
      throw mayHaveTakenEffect;
    }
    added.push(path);
  }

  /** One by one and not recursively, to spare what others have put in the new directories. */
  private void removeAdded() {
    boolean interrupted = Thread.interrupted();
    for (NodePath path : added) {
      try {
        store.remove(path.toString());
      } catch (IOException e) {
        if (!(e instanceof NotFoundException || e instanceof NotEmptyException)) {
          break; // the store is out of reach, and each further call would wait for its timeout
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
