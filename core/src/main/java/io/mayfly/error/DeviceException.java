package io.mayfly.error;

import org.jspecify.annotations.Nullable;

/** Memory or a storage device could not be set up, read or written. */
public final class DeviceException extends MayflyException {
  public DeviceException(String message) {
    super(message);
  }

  public DeviceException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
