package io.mayfly.error;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The root of Mayfly's failures. The message is one line that names the cause. */
public class MayflyException extends IOException {
  public MayflyException(String message) {
    super(message);
  }

  public MayflyException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
