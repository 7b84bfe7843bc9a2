package io.mayfly.cli.transfer;

import io.mayfly.core.internal.Threads;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Copies many files on a few threads, so that round trips and disk waits overlap. */
final class Copiers {
  /** The bytes of one read or write: few calls, yet small enough to stay in a core's cache. */
  static final int BUFFER_BYTES = 512 << 10;

  private static final int MAX_THREADS = 8;

  /** Only a local disk that hangs keeps a thread this long after it is told to stop. */
  private static final Duration STOP_TIME = Duration.ofSeconds(10);

  /** Hands out the files, then null. Calls take turns. */
  interface Source<T> {
    @Nullable T next() throws IOException;
  }

  /** Copies one file, through a buffer that is the calling thread's own. */
  interface Task<T> {
    void copy(T file, ByteBuffer buffer) throws IOException;
  }

  private Copiers() {}

  static ByteBuffer newBuffer() {
    return ByteBuffer.allocateDirect(BUFFER_BYTES);
  }

  /** Returns once every thread has ended. The first failure stops the rest, and is thrown. */
  @SuppressWarnings("FutureReturnValueIgnored") // each comes back from take()
  static <T> void run(Source<T> files, Task<T> task) throws IOException, InterruptedException {
    int threads = Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors());
    ExecutorService pool = Executors.newFixedThreadPool(threads, Threads.factory("copier"));
    CompletionService<Boolean> results = new ExecutorCompletionService<>(pool);
    try {
      for (int i = 0; i < threads; i++) {
        results.submit(() -> drain(files, task));
      }
      for (int i = 0; i < threads; i++) {
        results.take().get();
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      throw new IllegalStateException(e.getCause());
    } finally {
      pool.shutdownNow();
      pool.awaitTermination(STOP_TIME.toNanos(), TimeUnit.NANOSECONDS);
    }
  }

  private static <T> boolean drain(Source<T> files, Task<T> task) throws IOException {
    ByteBuffer buffer = newBuffer();
    while (!Thread.currentThread().isInterrupted()) {
      T file;
      synchronized (files) {
        file = files.next();
      }
      if (file == null) {
        break;
      }
      task.copy(file, buffer);
    }
    return true;
  }
}
