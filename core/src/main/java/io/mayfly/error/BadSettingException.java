package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** A setting is unknown, or its value is not allowed. */
public final class BadSettingException extends MayflyException {
  public BadSettingException(String message) {
    super(message);
  }

  public BadSettingException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
