package io.mayfly.namenode.internal.state;

import io.mayfly.core.internal.Chunks;
import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.message.Written;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.LimitExceededException;
import io.mayfly.error.MayflyException;
import io.mayfly.namenode.internal.space.Extent;
import io.mayfly.namenode.internal.space.Hold;
import io.mayfly.namenode.internal.tree.Slice;

/**
 * An extent that a writer holds, and what it has said of it. Immutable.
 *
 * @param position meaningless while {@code length} is 0
 * @param published how many of its bytes the node shows
 */
record Draft(Extent extent, long position, int length, int tailSum, boolean sealed, int published) {
  static Draft of(Extent extent) {
    return new Draft(extent, 0, 0, 0, false, 0);
  }

  /** Takes a report, unless it contradicts an earlier one. */
  Draft with(Written report) throws MayflyException {
    if (report.length() > extent.capacity()) {
      throw refused(report, "is past its capacity of " + extent.capacity() + " bytes");
    }
    if (report.length() < length || (sealed && report.length() > length)) {
      throw refused(report, "follows one of " + length + (sealed ? " that sealed it" : ""));
    }
    if (length > 0 && report.position() != position) {
      throw refused(report, "follows one at position " + position);
    }
    if (report.length() == length && !Chunks.isAligned(length) && report.tailSum() != tailSum) {
      throw refused(report, "changes the sum of bytes that were reported before");
    }
    if (report.position() + report.length() > Limits.MAX_NODE_BYTES) {
      throw new LimitExceededException(
          "a write at position %s is past the limit of %s for a node"
              .formatted(report.position(), Text.size(Limits.MAX_NODE_BYTES)));
    }
    return new Draft(
        extent,
        report.position(),
        report.length(),
        report.tailSum(),
        sealed || report.sealed(),
        published);
  }

  boolean hasNewBytes() {
    return length > published;
  }

  /** Whether the writer has no more use for the extent. */
  boolean isFinished() {
    return sealed && !hasNewBytes();
  }

  Slice newBytes() {
    return new Slice(position + published, length - published, extent, published, length, tailSum);
  }

  Draft allPublished() {
    return new Draft(extent, position, length, tailSum, sealed, length);
  }

  Hold toHold() {
    return new Hold(extent, published);
  }

  static BadRequestException refused(Written report, String reason) {
    return new BadRequestException(
        "a report of %s bytes at position %s in extent %s %s"
            .formatted(report.length(), report.position(), report.extentId(), reason));
  }
}
