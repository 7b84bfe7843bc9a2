package io.mayfly.namenode.internal.state;

import java.util.concurrent.CompletableFuture;

/** The way from a request to the state machine. Any thread may call. */
@FunctionalInterface
public interface RecordLog {
  /** Has a record applied, after those that this thread submitted before. */
  CompletableFuture<Outcome> submit(StateRecord record);

  /** Keeps nothing, and applies each record at once, on the caller's thread. */
  static RecordLog direct(StateMachine machine) {
    return record -> CompletableFuture.completedFuture(machine.apply(record));
  }
}
