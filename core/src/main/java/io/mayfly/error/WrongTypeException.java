package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** The call does not apply to this type of node, such as reading a Directory. */
public final class WrongTypeException extends MayflyException {
  public WrongTypeException(String message) {
    super(message);
  }

  public WrongTypeException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
