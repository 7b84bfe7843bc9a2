package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** A node's version is not the one that the call was conditional on. Nothing was changed. */
public final class ConflictException extends MayflyException {
  public ConflictException(String message) {
    super(message);
  }

  public ConflictException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
