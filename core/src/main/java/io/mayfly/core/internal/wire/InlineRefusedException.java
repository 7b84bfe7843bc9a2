package io.mayfly.core.internal.wire;

import io.mayfly.error.MayflyException;
import org.jspecify.annotations.Nullable;

/** The namenode will not keep this value itself, so the client sends it to a datanode instead. */
public final class InlineRefusedException extends MayflyException {
  public InlineRefusedException(String message) {
    super(message);
  }

  public InlineRefusedException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
