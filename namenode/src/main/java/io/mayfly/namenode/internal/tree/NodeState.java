package io.mayfly.namenode.internal.tree;

import io.mayfly.core.internal.message.Content;
import io.mayfly.core.internal.message.Inline;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a change can make of a node, swapped in whole. The small value is held as two fields,
 * since an object more would cost every key 24 bytes.
 *
 * @param inlineBytes the first bytes of the node, where no piece covers them
 * @param extents null if the node has nothing but {@code inlineBytes}
 * @param appending whether a creating or appending writer is open
 */
@SuppressWarnings("ArrayRecordComponent") // never changed, never compared
public record NodeState(
    long version,
    long modifiedMs,
    Traits traits,
    byte[] inlineBytes,
    int inlineSum,
    @Nullable ExtentMap extents,
    boolean appending) {

  public static NodeState empty(long version, long modifiedMs, Traits traits) {
    return of(version, modifiedMs, traits, Inline.EMPTY, null);
  }

  public static NodeState of(
      long version, long modifiedMs, Traits traits, Inline inline, @Nullable ExtentMap extents) {
    return new NodeState(version, modifiedMs, traits, inline.bytes(), inline.sum(), extents, false);
  }

  public long length() {
    return extents == null ? inlineBytes.length : extents.length();
  }

  public Inline inline() {
    return new Inline(inlineBytes, inlineSum);
  }

  long contentId() {
    return extents == null ? 0 : extents.contentId();
  }

  /** Where the bytes from {@code position} on are, as far as one reply can say. */
  public Content contentFrom(long position) {
    return extents == null
        ? new Content(0, inlineBytes.length, inline(), inlineBytes.length, List.of())
        : extents.describe(position, inline());
  }

  public NodeState withTraits(long newVersion, Traits newTraits) {
    return new NodeState(
        newVersion, modifiedMs, newTraits, inlineBytes, inlineSum, extents, appending);
  }

  public NodeState withAppending(boolean open) {
    return new NodeState(version, modifiedMs, traits, inlineBytes, inlineSum, extents, open);
  }

  NodeState modifiedAt(long timeMs) {
    return timeMs == modifiedMs
        ? this
        : new NodeState(version, timeMs, traits, inlineBytes, inlineSum, extents, appending);
  }
}
