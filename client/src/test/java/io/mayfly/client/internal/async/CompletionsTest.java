package io.mayfly.client.internal.async;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.Threads;
import io.mayfly.error.LimitExceededException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CompletionsTest {
  private final Completions completions = new Completions(Duration.ofMillis(100));
  private final Turns turns = new Turns(completions);
  private final CompletableFuture<Boolean> gate = new CompletableFuture<>();
  private final List<String> order = new CopyOnWriteArrayList<>();

  @AfterEach
  void close() {
    gate.complete(true);
    completions.close();
  }

  private Thread waitingIn(Runnable task) {
    Thread thread = Threads.start("test", task);
    await().until(() -> thread.getState() == Thread.State.WAITING || !thread.isAlive());
    return thread;
  }

  private void assertALaterCallWaitsItsTurn() throws InterruptedException {
    Thread later =
        waitingIn(
            () -> {
              turns.await();
              order.add("later");
            });
    gate.complete(true);
    later.join();
    assertThat(order).containsExactly("first", "later");
  }

  @Test
  void aTurnHoldsWhileAnotherThreadIsWaitingForItToo() throws Exception {
    turns.run(() -> gate.join() && order.add("first"));
    waitingIn(turns::await);
    assertALaterCallWaitsItsTurn();
  }

  @Test
  void aTurnHoldsWhenItsFutureHasBeenTimedOut() throws Exception {
    turns
        .run(() -> gate.join() && order.add("first"))
        .completeExceptionally(new TimeoutException());
    assertALaterCallWaitsItsTurn();
  }

  @Test
  void aCallThatFindsNoRoomIsReportedToItsStream() {
    for (int i = 0; i < Limits.SESSION_SLOTS / 2; i++) {
      completions.run(gate::join);
    }
    List<IOException> refusals = new ArrayList<>();
    assertThat(turns.run(() -> order.add("refused"), refusals::add)).isCompletedExceptionally();
    assertThat(refusals).singleElement().isInstanceOf(LimitExceededException.class);
    assertThat(order).isEmpty();
  }

  @Test
  void interruptingAWaiterDoesNotFailTheCall() throws Exception {
    completions.start(() -> gate::join); // keeps the completer busy, so the waiter does the work
    CountDownLatch reply = new CountDownLatch(1);
    CompletableFuture<String> call =
        completions.start(
            () ->
                () -> {
                  try {
                    reply.await();
                    return "answer";
                  } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                    throw new InterruptedIOException();
                  }
                });
    Thread waiter =
        waitingIn(
            () -> {
              try {
                call.get();
              } catch (InterruptedException | ExecutionException e) {
                order.add(e.getClass().getSimpleName());
              }
            });
    waiter.interrupt();
    waiter.join();
    reply.countDown();
    assertThat(order).containsExactly("InterruptedException");
    assertThat(call.get()).isEqualTo("answer");
  }
}
