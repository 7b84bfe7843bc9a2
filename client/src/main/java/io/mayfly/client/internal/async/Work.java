package io.mayfly.client.internal.async;

import java.io.IOException;

/** A step that may block and fail. */
@FunctionalInterface
public interface Work<T> {
  T run() throws IOException;
}
