package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** The Directory, Table or Bag still has children. */
public final class NotEmptyException extends MayflyException {
  public NotEmptyException(String message) {
    super(message);
  }

  public NotEmptyException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
