package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** An input is past a stated limit. The message names the limit. */
public final class LimitExceededException extends MayflyException {
  public LimitExceededException(String message) {
    super(message);
  }

  public LimitExceededException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
