package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** The client, stream or view has been closed. */
public final class ClosedException extends MayflyException {
  public ClosedException(String message) {
    super(message);
  }

  public ClosedException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
