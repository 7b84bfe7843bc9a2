package io.mayfly.error;

import io.mayfly.core.internal.Text;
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

  /**
   * A path or other text from a user as messages show it: quoted, on one line, and not too long.
   */
  public static String quote(String text) {
    return Text.quote(text);
  }
}
