package io.mayfly.client.internal;

import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.Text;
import io.mayfly.error.BadRequestException;
import io.mayfly.error.LimitExceededException;
import io.mayfly.error.MayflyException;
import java.nio.ByteBuffer;
import java.time.Duration;

/** Checks callers' numbers before any of them reaches a server. */
final class Arguments {
  /** Keeps a deadline in milliseconds, or nanoseconds, far from overflowing. */
  private static final Duration MAX_TIME = Duration.ofDays(100 * 365);

  private Arguments() {}

  static long millis(String what, Duration time, Duration min) throws BadRequestException {
    if (time.compareTo(min) < 0 || time.compareTo(MAX_TIME) > 0) {
      throw new BadRequestException(
          what + " must be from " + Text.duration(min) + " to 100 years, not " + time);
    }
    return time.toMillis();
  }

  static void checkNotNegative(long position, long length) throws BadRequestException {
    if (position < 0 || length < 0) {
      throw new BadRequestException(
          "a position or length must not be negative: " + Math.min(position, length));
    }
  }

  /** Checks that a range could lie in some node. */
  static void checkRange(long position, long length) throws MayflyException {
    checkNotNegative(position, length);
    if (position > Limits.MAX_NODE_BYTES - length) {
      throw new LimitExceededException(
          "a range of "
              + length
              + " bytes at "
              + position
              + " is past the limit of "
              + Limits.MAX_NODE_BYTES
              + " bytes for a node");
    }
  }

  static long version(long version) throws BadRequestException {
    if (version < 0) {
      throw new BadRequestException("a version must not be negative: " + version);
    }
    return version;
  }

  static ByteBuffer writable(ByteBuffer into) throws BadRequestException {
    if (into.isReadOnly()) {
      throw new BadRequestException("cannot read into a read-only buffer");
    }
    return into;
  }
}
