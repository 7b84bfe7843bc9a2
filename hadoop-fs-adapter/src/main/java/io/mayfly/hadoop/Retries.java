package io.mayfly.hadoop;

import io.mayfly.error.ConflictException;
import io.mayfly.error.MayflyException;
import java.io.IOException;
import java.util.Optional;

/** Repeats a change that was planned on a state which another client has changed since. */
final class Retries {
  /** Each lost attempt is another client's success, so this many in a row is a storm. */
  private static final int MAX_ATTEMPTS = 200;

  /** One try. No result, like a {@link ConflictException}, asks for another. */
  @FunctionalInterface
  interface Attempt<T> {
    Optional<T> run() throws IOException;
  }

  private Retries() {}

  static <T> T untilSettled(String path, Attempt<T> attempt) throws IOException {
    ConflictException last = null;
    for (int i = 0; i < MAX_ATTEMPTS; i++) {
      try {
        Optional<T> result = attempt.run();
        if (result.isPresent()) {
          return result.get();
        }
      } catch (ConflictException e) {
        last = e;
      }
    }
    throw new ConflictException(
        "other clients changed %s during each of %d attempts; try again"
            .formatted(MayflyException.quote(path), MAX_ATTEMPTS),
        last);
  }
}
