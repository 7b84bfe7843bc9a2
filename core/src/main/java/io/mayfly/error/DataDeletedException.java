package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** The version being read has been removed, replaced, truncated or updated since it was opened. */
public final class DataDeletedException extends MayflyException {
  public DataDeletedException(String message) {
    super(message);
  }

  public DataDeletedException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
