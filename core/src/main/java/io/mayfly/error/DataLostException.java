package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** Every datanode that holds the bytes is dead. */
public final class DataLostException extends MayflyException {
  public DataLostException(String message) {
    super(message);
  }

  public DataLostException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
