package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** The call can never succeed as given, such as a move into the node's own subtree. */
public final class BadRequestException extends MayflyException {
  public BadRequestException(String message) {
    super(message);
  }

  public BadRequestException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
