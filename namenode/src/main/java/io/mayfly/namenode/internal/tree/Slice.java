package io.mayfly.namenode.internal.tree;

import io.mayfly.core.internal.message.Piece;
import io.mayfly.namenode.internal.space.Extent;

/** A {@link Piece} as the namenode keeps it. It holds one reference to its extent. */
public record Slice(
    long position, int length, Extent extent, int extentOffset, int extentLength, int tailSum) {

  public long end() {
    return position + length;
  }

  /** The part that lies between two positions in the node. */
  Slice between(long from, long to) {
    int skipped = (int) (from - position);
    return new Slice(
        from, (int) (to - from), extent, extentOffset + skipped, extentLength, tailSum);
  }

  /** Whether {@code next} goes on where this ends, in the node and in the extent. */
  boolean isContinuedBy(Slice next) {
    return end() == next.position
        && extent.id() == next.extent.id()
        && extentOffset + length == next.extentOffset;
  }

  Piece toPiece() {
    return new Piece(
        position, length, extent.id(), extentOffset, extentLength, tailSum, extent.copies());
  }
}
