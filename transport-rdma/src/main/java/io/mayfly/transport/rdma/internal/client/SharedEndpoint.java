package io.mayfly.transport.rdma.internal.client;

import io.mayfly.transport.rdma.internal.message.MessageEndpoint;
import io.mayfly.transport.rdma.internal.verbs.Sleeper;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * An endpoint that several threads wait on: for a reply, for room to send, or for a transfer. Each
 * polls for all. One at a time sleeps on the device, and the others sleep until it wakes. Methods
 * need the lock held, once, unless they say otherwise.
 */
final class SharedEndpoint {
  /** An interrupt cannot end a native sleep, so a waiter comes up this often to look for one. */
  private static final long LONGEST_SLEEP_NS = TimeUnit.MILLISECONDS.toNanos(100);

  final ReentrantLock lock = new ReentrantLock();
  final MessageEndpoint endpoint;
  private final Condition changed = lock.newCondition();
  private final Sleeper sleeper;
  private boolean sleeping;

  SharedEndpoint(MessageEndpoint endpoint, Sleeper sleeper) {
    this.endpoint = endpoint;
    this.sleeper = sleeper;
  }

  /** The thread that sleeps on the device gets its own notice of whatever is found here. */
  void poll() {
    if (endpoint.poll()) {
      changed.signalAll();
    }
  }

  void checkEvents() {
    endpoint.checkEvents();
    if (endpoint.failure() != null) {
      wakeAll();
    }
  }

  void throwIfFailed() throws IOException {
    IOException failure = endpoint.failure();
    if (failure != null) {
      wakeAll();
      throw failure;
    }
  }

  /** Lets go of the lock until something may have changed, or the time is up. */
  @SuppressWarnings("WaitNotInLoop") // every caller looks again at what it waits for
  void sleep(long timeoutNs) {
    long sleepNs = Math.min(timeoutNs, LONGEST_SLEEP_NS);
    if (sleeping) {
      try {
        changed.awaitNanos(sleepNs);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      return;
    }
    if (endpoint.prepareToSleep() && sleepOnDevice(sleepNs)) {
      endpoint.checkEvents();
    }
    changed.signalAll();
  }

  private boolean sleepOnDevice(long timeoutNs) {
    sleeping = true;
    lock.unlock();
    try {
      return sleeper.sleep(endpoint.events(), endpoint.completions(), timeoutNs);
    } finally {
      lock.lock();
      sleeping = false;
    }
  }

  void wakeAll() {
    changed.signalAll();
    if (sleeping) {
      sleeper.wake();
    }
  }

  /** Asks the kernel whether the server is still there. Takes the lock itself. */
  boolean isConnected() {
    lock.lock();
    try {
      checkEvents();
      return endpoint.failure() == null;
    } finally {
      lock.unlock();
    }
  }

  /** Nobody may be asleep here. Takes the lock itself. */
  void close() {
    lock.lock();
    try {
      endpoint.close();
      sleeper.close();
    } finally {
      lock.unlock();
    }
  }
}
