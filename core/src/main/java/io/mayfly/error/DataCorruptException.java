package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** No copy of the bytes matches its checksum. */
public final class DataCorruptException extends MayflyException {
  public DataCorruptException(String message) {
    super(message);
  }

  public DataCorruptException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
