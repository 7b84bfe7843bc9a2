package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** The name is taken. */
public final class AlreadyExistsException extends MayflyException {
  public AlreadyExistsException(String message) {
    super(message);
  }

  public AlreadyExistsException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
