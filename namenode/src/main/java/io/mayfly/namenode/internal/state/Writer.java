package io.mayfly.namenode.internal.state;

import io.mayfly.core.internal.Attributes;
import io.mayfly.core.internal.NodePath;
import io.mayfly.core.internal.message.Mutation;
import io.mayfly.core.internal.message.OpenExtent;
import io.mayfly.core.internal.message.Written;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.MayflyException;
import io.mayfly.error.NotFoundException;
import io.mayfly.error.StoreFullException;
import io.mayfly.namenode.internal.space.Extent;
import io.mayfly.namenode.internal.space.Hold;
import io.mayfly.namenode.internal.tree.ContentEdit;
import io.mayfly.namenode.internal.tree.Footprint;
import io.mayfly.namenode.internal.tree.Leaf;
import io.mayfly.namenode.internal.tree.Slice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * An open writer and its extents. Each change joins the open transaction. Only the applying thread
 * may call.
 */
final class Writer implements Handle {
  /** The object, its map, and its entry in the session. */
  private static final int BASE_BYTES = 192;

  private final Mutation.OpenWriter.Mode mode;
  private final Parts parts;
  private final NodePath openedAt;
  private final Attributes attributesAtOpen;
  private final long footprintBytes;

  /** By extent id, which is the order that they were handed out in. */
  private final NavigableMap<Long, Draft> drafts = new TreeMap<>();

  /** Null for a staging writer, and for one that is closing. */
  private @Nullable Leaf node;

  Writer(Mutation.OpenWriter request, Attributes attributes, Parts parts)
      throws StoreFullException {
    this.parts = parts;
    mode = request.mode();
    openedAt = request.path();
    attributesAtOpen = attributes;
    footprintBytes = BASE_BYTES + openedAt.utf8().length + Footprint.of(attributes);
    parts.transaction.charge(parts.memory.metadata(), footprintBytes);
  }

  void bind(Leaf leaf) {
    leaf.noteWriter();
    node = leaf;
  }

  /** Leaves the node alone from now on: a closing publish has already said that it is free. */
  void unbind() {
    Leaf leaf = node;
    node = null;
    parts.transaction.onRollback(() -> node = leaf);
  }

  boolean isStaging() {
    return mode == Mutation.OpenWriter.Mode.STAGE
        || mode == Mutation.OpenWriter.Mode.STAGE_UNCHECKED;
  }

  boolean isUpdating() {
    return mode == Mutation.OpenWriter.Mode.UPDATE;
  }

  Leaf requireNode() throws NotFoundException {
    if (node == null || !node.isAttached()) {
      throw new NotFoundException(
          openedAt.quoted() + " was removed or replaced while it was being written");
    }
    return node;
  }

  /** Those that place its next extent. */
  Attributes attributes() throws NotFoundException {
    return isStaging() ? attributesAtOpen : requireNode().state().traits().attributes();
  }

  OpenExtent allocate(int wantedBytes, Attributes attributes) throws StoreFullException {
    parts.transaction.charge(parts.memory.metadata(), Hold.FOOTPRINT_BYTES);
    Extent extent = parts.datanodes.allocate(wantedBytes, attributes);
    drafts.put(extent.id(), Draft.of(extent));
    parts.transaction.onRollback(
        () -> {
          drafts.remove(extent.id());
          extent.release();
        });
    return new OpenExtent(extent.id(), extent.capacity(), extent.copies());
  }

  void report(List<Written> reports) throws MayflyException {
    for (Written report : reports) {
      Draft draft = drafts.get(report.extentId());
      if (draft == null) {
        throw Draft.refused(report, "names no open extent of the writer of " + openedAt.quoted());
      }
      revise(draft, draft.with(report));
    }
  }

  boolean hasNewBytes() {
    return drafts.values().stream().anyMatch(Draft::hasNewBytes);
  }

  /** Lays what has been reported, and not yet published, over a node's bytes. */
  void publishInto(ContentEdit edit) throws MayflyException {
    List<Draft> fresh = new ArrayList<>(drafts.values());
    fresh.removeIf(draft -> !draft.hasNewBytes());
    if (!isUpdating()) {
      fresh.sort(Comparator.comparingLong(Draft::position));
    }
    for (Draft draft : fresh) {
      Slice slice = draft.newBytes();
      if (!isUpdating() && slice.position() != edit.length()) {
        throw new BadRequestException(
            "the bytes written to %s go on at position %s, not at its end, %s"
                .formatted(openedAt.quoted(), slice.position(), edit.length()));
      }
      draft.extent().requireLiveCopy();
      edit.overlay(slice);
      revise(draft, draft.allPublished());
    }
  }

  @Override
  public List<Hold> end() {
    if (node != null && !isUpdating()) {
      parts.editor.endAppend(node);
    }
    parts.memory.metadata().add(-footprintBytes - (long) Hold.FOOTPRINT_BYTES * drafts.size());
    return drafts.values().stream().map(Draft::toHold).toList();
  }

  private void revise(Draft last, Draft next) {
    long id = last.extent().id();
    parts.transaction.onRollback(() -> drafts.put(id, last));
    if (next.isFinished()) {
      drafts.remove(id);
      parts.transaction.onCommit(
          () -> {
            parts.memory.metadata().add(-Hold.FOOTPRINT_BYTES);
            next.toHold().release();
          });
    } else {
      drafts.put(id, next);
      if (next.sealed()) {
        parts.transaction.onCommit(() -> next.extent().trimTo(next.length()));
      }
    }
  }
}
