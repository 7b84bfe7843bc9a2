package io.mayfly.testing;

import static io.mayfly.testing.Guest.scaled;
import static org.assertj.core.api.Assertions.assertThat;

import io.mayfly.error.UnavailableException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ThrowingRunnable;

/** Waits with a deadline that only a hang can miss. */
public final class Waiting {
  public static final Duration PATIENCE = Duration.ofSeconds(scaled(60, 180));

  /** One thread's part of some work. */
  @FunctionalInterface
  public interface Part {
    void run(int index) throws Exception;
  }

  private Waiting() {}

  /** Repeats assertions until they hold. */
  public static void eventually(ThrowingRunnable assertions) {
    patiently().untilAsserted(assertions);
  }

  /** Repeats a call for as long as it finds a server unavailable. */
  public static <T> T onceAvailable(Callable<T> call) {
    return patiently()
        .ignoreExceptionsInstanceOf(UnavailableException.class)
        .until(call, result -> true);
  }

  private static ConditionFactory patiently() {
    return Awaitility.await()
        .atMost(PATIENCE)
        .pollInSameThread()
        .dontCatchUncaughtExceptions()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(20));
  }

  public static void assertFailsWith(Class<? extends Throwable> type, Future<?> future) {
    assertThat(future)
        .failsWithin(PATIENCE)
        .withThrowableOfType(ExecutionException.class)
        .withCauseInstanceOf(type);
  }

  /** Runs each part on a thread of its own, and throws the first failure. */
  public static void inParallel(int threads, Part part) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      CompletionService<Integer> parts = new ExecutorCompletionService<>(pool);
      for (int i = 0; i < threads; i++) {
        int index = i;
        parts.submit(
            () -> {
              part.run(index);
              return index;
            });
      }
      for (int i = 0; i < threads; i++) {
        parts.take().get();
      }
    } finally {
      pool.shutdownNow();
      pool.awaitTermination(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }
  }
}
