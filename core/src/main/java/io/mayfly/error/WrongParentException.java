package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** The parent cannot hold this type of node, such as a File in a Table or anything in a File. */
public final class WrongParentException extends MayflyException {
  public WrongParentException(String message) {
    super(message);
  }

  public WrongParentException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
