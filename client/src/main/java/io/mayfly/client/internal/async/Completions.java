package io.mayfly.client.internal.async;

import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.Text;
import io.mayfly.error.LimitExceededException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Finishes the calls that nobody waits for. Requests to the namenode are pipelined, and one thread
 * takes their replies in order. Work that moves bulk bytes goes to a few workers. All these threads
 * exist only while there is such work. Thread-safe.
 */
public final class Completions implements AutoCloseable {
  /** Half the session's slots, so that blocking callers, and the threads here, always get one. */
  private static final int MAX_OUTSTANDING = Limits.SESSION_SLOTS / 2;

  /** Calls made from callbacks cannot wait for room, so they queue unstarted, up to this. */
  private static final int MAX_QUEUED = 1 << 16;

  private static final int WORKERS = 8;
  private static final long IDLE_SECONDS = 10;

  private final Duration timeout;
  private final Semaphore room = new Semaphore(MAX_OUTSTANDING);
  private final ThreadPoolExecutor completer = executor("completer", 1);
  private final ThreadPoolExecutor workers = executor("worker", WORKERS);

  public Completions(Duration timeout) {
    this.timeout = timeout;
  }

  /** Starts a call on this thread, and has it finished elsewhere. */
  public <T> CompletableFuture<T> start(Work<Pending<T>> starter) {
    return submit(starter, completer);
  }

  /** Has all of a call done elsewhere. */
  public <T> CompletableFuture<T> run(Work<T> work) {
    return submit(() -> work::run, workers);
  }

  /** For work whose result is only that it is done. */
  @SuppressWarnings("NullAway") // null is the only Void
  public static Void done() {
    return null;
  }

  /** Calls that are queued still run, and fail because the client is closed. */
  @Override
  public void close() {
    completer.shutdown();
    workers.shutdown();
  }

  private <T> CompletableFuture<T> submit(Work<Pending<T>> starter, ThreadPoolExecutor executor) {
    Task<T> task;
    try {
      task = takeRoom() ? startInRoom(starter) : new Task<>(() -> starter.run().finish(), false);
    } catch (IOException e) {
      return CompletableFuture.failedFuture(e);
    }
    task.handTo(task.hasRoom ? executor : workers);
    return task;
  }

  private <T> Task<T> startInRoom(Work<Pending<T>> starter) throws IOException {
    try {
      return new Task<>(starter.run(), true);
    } catch (IOException | RuntimeException e) {
      room.release();
      throw e;
    }
  }

  private boolean takeRoom() throws IOException {
    if (room.tryAcquire()) {
      return true;
    }
    if (Thread.currentThread() instanceof OwnThread) {
      if (workers.getQueue().size() < MAX_QUEUED) {
        return false;
      }
      throw new LimitExceededException(
          "callbacks have queued the limit of " + MAX_QUEUED + " asynchronous calls");
    }
    try {
      if (room.tryAcquire(timeout.toNanos(), TimeUnit.NANOSECONDS)) {
        return true;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting to start an asynchronous call");
    }
    throw new LimitExceededException(
        "the limit of "
            + MAX_OUTSTANDING
            + " asynchronous calls has been outstanding for "
            + Text.duration(timeout));
  }

  private static ThreadPoolExecutor executor(String name, int threads) {
    ThreadPoolExecutor executor =
        new ThreadPoolExecutor(
            threads,
            threads,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            task -> new OwnThread(task, name));
    executor.allowCoreThreadTimeOut(true);
    return executor;
  }

  private static final class OwnThread extends Thread {
    OwnThread(Runnable task, String name) {
      super(task, "mayfly-" + name);
      setDaemon(true);
    }
  }

  /** A future that is finished by whoever gets to it first: a thread here, or one that joins it. */
  private final class Task<T> extends CompletableFuture<T> {
    private final Pending<T> pending;
    private final boolean hasRoom;
    private final AtomicBoolean claimed = new AtomicBoolean();

    Task(Pending<T> pending, boolean hasRoom) {
      this.pending = pending;
      this.hasRoom = hasRoom;
    }

    void handTo(ThreadPoolExecutor executor) {
      try {
        executor.execute(() -> finishUnlessClaimed(executor == completer));
      } catch (RejectedExecutionException closed) {
        finishUnlessClaimed(false);
      }
    }

    private void finishUnlessClaimed(boolean mustBeQuick) {
      if (!claimed.compareAndSet(false, true)) {
        return;
      }
      T result;
      try {
        if (mustBeQuick && pending.needsDatanodes()) {
          claimed.set(false);
          handTo(workers);
          return;
        }
        result = pending.finish();
      } catch (IOException | RuntimeException | Error e) {
        leaveRoom();
        completeExceptionally(e);
        return;
      }
      leaveRoom();
      complete(result);
    }

    private void leaveRoom() {
      if (hasRoom) {
        room.release();
      }
    }

    @Override
    public T join() {
      finishHere();
      return super.join();
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
      finishHere();
      return super.get();
    }

    private void finishHere() {
      if (!isDone() && !Thread.currentThread().isInterrupted()) {
        finishUnlessClaimed(false);
      }
    }

    /** The call would go on using the caller's buffers. */
    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
      return false;
    }
  }
}
