package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** No permitted storage class has room, or the namenode has no memory for more nodes. */
public final class StoreFullException extends MayflyException {
  public StoreFullException(String message) {
    super(message);
  }

  public StoreFullException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
