package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** A lease was not renewed in time, so what it held has been given up. */
public final class LeaseExpiredException extends MayflyException {
  public LeaseExpiredException(String message) {
    super(message);
  }

  public LeaseExpiredException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
