package io.mayfly.cli.bench;

import io.mayfly.core.internal.Text;
import io.mayfly.core.internal.Threads;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Runs trials in turns, so that whatever else the machine is doing falls on all of them. */
final class Rounds {
  /** Enough for the compiler to settle, and for a client to have touched the space it reuses. */
  private static final int WARM_UP_ROUNDS = 3;

  /** One measurement. */
  interface Trial<T> {
    T run() throws IOException, InterruptedException;
  }

  private Rounds() {}

  /** Returns each trial's outcomes, without those of the warm-up. */
  static <T> List<List<T>> interleave(int rounds, List<Trial<T>> trials)
      throws IOException, InterruptedException {
    List<List<T>> outcomes = trials.stream().<List<T>>map(trial -> new ArrayList<>()).toList();
    for (int round = -WARM_UP_ROUNDS; round < rounds; round++) {
      for (int turn = 0; turn < trials.size(); turn++) {
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        int next = Math.floorMod(round + turn, trials.size());
        T outcome = trials.get(next).run();
        if (round >= 0) {
          outcomes.get(next).add(outcome);
        }
      }
    }
    return outcomes;
  }

  /** Runs copies of a trial at once, each on a thread of its own. None outlives the call. */
  static <T> List<T> together(int threads, Trial<T> trial)
      throws IOException, InterruptedException {
    ExecutorService pool = Executors.newFixedThreadPool(threads, Threads.factory("bench"));
    try {
      List<T> outcomes = new ArrayList<>();
      for (Future<T> ended :
          pool.invokeAll(Collections.<Callable<T>>nCopies(threads, trial::run))) {
        outcomes.add(ended.get());
      }
      return outcomes;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof OutOfMemoryError full) {
        throw full;
      }
      throw e.getCause() instanceof IOException io ? io : new IOException(Text.cause(e), e);
    } finally {
      pool.shutdownNow();
      pool.awaitTermination(1, TimeUnit.MINUTES);
    }
  }
}
