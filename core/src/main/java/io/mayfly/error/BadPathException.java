package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** The text is not a valid path or name. */
public final class BadPathException extends MayflyException {
  public BadPathException(String message) {
    super(message);
  }

  public BadPathException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
