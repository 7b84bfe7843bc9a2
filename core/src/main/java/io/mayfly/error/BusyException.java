package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** Somebody else holds what the call needs, such as a File that is being appended to. */
public final class BusyException extends MayflyException {
  public BusyException(String message) {
    super(message);
  }

  public BusyException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
