package io.mayfly.client.internal.async;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps one stream's calls in the order that they were made, asynchronous ones included. */
public final class Turns {
  private final Completions completions;
  private final AtomicReference<Completions.@Nullable Task<?>> outstanding =
      new AtomicReference<>();

  public Turns(Completions completions) {
    this.completions = completions;
  }

  /** Waits for the previous asynchronous call, then starts this one. */
  public <T> CompletableFuture<T> run(Work<T> work) {
    return run(work, refusal -> {});
  }

  /** Like {@link #run(Work)}, and tells {@code onRefusal} if the work will never run. */
  public <T> CompletableFuture<T> run(Work<T> work, Consumer<IOException> onRefusal) {
    while (true) {
      // Not under the lock, which the previous call's callback may want.
      await();
      synchronized (this) {
        if (outstanding.get() == null) {
          return start(work, onRefusal);
        }
      }
    }
  }

  /** Waits for the previous asynchronous call, whose own future reports how it ended. */
  public void await() {
    Completions.Task<?> previous = outstanding.get();
    if (previous != null) {
      previous.awaitEnd();
      outstanding.compareAndSet(previous, null);
    }
  }

  private <T> CompletableFuture<T> start(Work<T> work, Consumer<IOException> onRefusal) {
    try {
      Completions.Task<T> future = completions.runOrRefuse(work);
      outstanding.set(future);
      return future;
    } catch (IOException e) {
      onRefusal.accept(e);
      return CompletableFuture.failedFuture(e);
    }
  }
}
