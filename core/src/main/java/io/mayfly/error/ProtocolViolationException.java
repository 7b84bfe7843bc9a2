package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** The other side sent something that this version of Mayfly does not understand. */
public final class ProtocolViolationException extends MayflyException {
  public ProtocolViolationException(String message) {
    super(message);
  }

  public ProtocolViolationException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
