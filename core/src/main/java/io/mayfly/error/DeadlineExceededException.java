package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** A server did not answer within {@code mayfly.timeout}. */
public final class DeadlineExceededException extends UnavailableException {
  public DeadlineExceededException(String message) {
    super(message);
  }

  public DeadlineExceededException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
