package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** A server, or the path to it, cannot be reached. A change may or may not have taken effect. */
public class UnavailableException extends MayflyException {
  public UnavailableException(String message) {
    super(message);
  }

  public UnavailableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
