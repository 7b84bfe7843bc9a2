package io.mayfly.client.internal.io;

import io.mayfly.client.internal.session.Waits;
import io.mayfly.core.internal.message.Copy;
import io.mayfly.core.internal.message.Piece;
import io.mayfly.error.DataLostException;
import io.mayfly.error.DeadlineExceededException;
import io.mayfly.error.LeaseExpiredException;
import io.mayfly.error.UnavailableException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Deals with one failed read. It asks the namenode again before each further attempt and before any
 * verdict, since only the namenode can tell recycled space from damage, or a dead datanode from a
 * lost connection.
 */
final class ReadRecovery {
  /** What a copy may cost before it is given up. A lost connection costs 1. */
  private static final int PATIENCE = 9;

  /** A wrong sum is tried twice, in case the bytes were damaged on their way. */
  private static final int MISMATCH_COST = 5;

  private final ContentReader reader;
  private final Map<Copy, Integer> costs = new HashMap<>();

  ReadRecovery(ContentReader reader) {
    this.reader = reader;
  }

  void recover(RangeRead first) throws IOException {
    ByteBuffer rest = first.target.clear();
    RangeRead attempt = first;
    do {
      Copy copy = chooseCopy(attempt);
      rest.position((int) (attempt.position - first.position));
      attempt = firstFailure(first.position, rest, copy);
    } while (attempt != null);
  }

  /** Reads on, one step at a time, and returns the step that fails, if any. */
  private @Nullable RangeRead firstFailure(long origin, ByteBuffer rest, @Nullable Copy copy) {
    while (rest.hasRemaining()) {
      RangeRead step = reader.start(origin + rest.position(), rest, copy);
      if (!step.succeeds()) {
        return step;
      }
    }
    return null;
  }

  private @Nullable Copy chooseCopy(RangeRead failed) throws IOException {
    charge(failed);
    Piece piece = reader.locateAgain(failed.position);
    if (piece == null) {
      return null;
    }
    if (piece.copies().isEmpty()) {
      throw reader.lost(failed.position);
    }
    Copy best = Collections.min(piece.copies(), Comparator.comparingInt(this::cost));
    if (cost(best) >= PATIENCE) {
      throw failed.failure != null ? failed.failure : reader.corrupt(failed.position, best);
    }
    return best;
  }

  private void charge(RangeRead failed) throws IOException {
    IOException failure = failed.failure;
    Waits.checkInterrupt();
    if (failure instanceof InterruptedIOException) {
      return; // it was started ahead, under an interrupt that has since been dealt with
    }
    if (failed.copy == null) {
      if (failure != null && !(failure instanceof DataLostException)) {
        throw failure;
      }
    } else if (failure == null) {
      costs.merge(failed.copy, MISMATCH_COST, Integer::sum);
    } else if (isPassing(failure)) {
      Waits.backOff(costs.merge(failed.copy, 1, Integer::sum) - 1);
    } else {
      costs.put(failed.copy, PATIENCE);
    }
  }

  private static boolean isPassing(IOException failure) {
    return (failure instanceof UnavailableException
            && !(failure instanceof DeadlineExceededException))
        || failure instanceof LeaseExpiredException
        || failure instanceof DataLostException;
  }

  private int cost(Copy copy) {
    return costs.getOrDefault(copy, 0);
  }
}
