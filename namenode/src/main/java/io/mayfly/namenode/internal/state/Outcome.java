package io.mayfly.namenode.internal.state;

import io.mayfly.core.internal.wire.ErrorCode;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.error.MayflyException;

/** What came of a record. A session remembers it, for a retry. Immutable. */
public sealed interface Outcome {
  Outcome NOTHING = new Success(Message.EMPTY, 0);

  /**
   * The record took effect.
   *
   * @param garbageId what the reply must wait for, by {@link StateMachine#isReclaimed}, or 0
   */
  record Success(Message reply, long garbageId) implements Outcome {}

  /** The record changed nothing. */
  record Failure(ErrorCode code, String message) implements Outcome {
    public static Failure of(MayflyException cause) {
      return new Failure(ErrorCode.of(cause), String.valueOf(cause.getMessage()));
    }

    public MayflyException toException() {
      return code.exception(message, null);
    }
  }
}
