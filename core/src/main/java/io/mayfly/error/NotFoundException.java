package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** The node, or one of its parents, does not exist. */
public final class NotFoundException extends MayflyException {
  public NotFoundException(String message) {
    super(message);
  }

  public NotFoundException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
