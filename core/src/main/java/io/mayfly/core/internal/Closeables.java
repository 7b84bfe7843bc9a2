package io.mayfly.core.internal;

import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/** Closing on a path that has nobody left to report a failure to. */
public final class Closeables {
  private Closeables() {}

  /** Closes each in turn, and logs what fails. */
  public static void closeQuietly(@Nullable AutoCloseable... resources) {
    for (AutoCloseable resource : resources) {
      try {
        if (resource != null) {
          resource.close();
        }
      } catch (Exception e) {
        System.getLogger(Closeables.class.getName()).log(Level.DEBUG, "close failed", e);
      }
    }
  }
}
