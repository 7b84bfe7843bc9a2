package io.mayfly.client.internal.async;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Keeps one stream's calls in the order that they were made, asynchronous ones included. */
public final class Turns {
  private final Completions completions;
  private volatile @Nullable CompletableFuture<?> outstanding;

  public Turns(Completions completions) {
    this.completions = completions;
  }

  /** Waits for the previous asynchronous call, then starts this one. */
  public <T> CompletableFuture<T> run(Work<T> work) {
    await();
    CompletableFuture<T> future = completions.run(work);
    outstanding = future;
    return future;
  }

  /** Waits for the previous asynchronous call, whose own future reports how it ended. */
  public void await() {
    CompletableFuture<?> previous = outstanding;
    if (previous != null) {
      outstanding = null;
      try {
        previous.join();
      } catch (CompletionException reportedByItsFuture) {
        return;
      }
    }
  }
}
