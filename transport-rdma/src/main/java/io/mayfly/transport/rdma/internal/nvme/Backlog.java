package io.mayfly.transport.rdma.internal.nvme;

import io.mayfly.error.BusyException;
import io.mayfly.error.LeaseExpiredException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The requests that have not ended, and their way through the slots. Guarded by the target's lock.
 */
final class Backlog {
  /** Far above any caller's window. It turns a runaway caller into an error, not a full heap. */
  static final int MAX_REQUESTS = 65_536;

  /** Oldest first, which is also by deadline. */
  private final Set<Request> open = new LinkedHashSet<>();

  private final Deque<Request> waiting = new ArrayDeque<>();
  private final Queue<Request> ended = new ConcurrentLinkedQueue<>();
  private final BooleanSupplier leaseHolds;

  Backlog(BooleanSupplier leaseHolds) {
    this.leaseHolds = leaseHolds;
  }

  void add(Request request) throws BusyException {
    if (open.size() >= MAX_REQUESTS) {
      throw new BusyException(
          MAX_REQUESTS + " requests already wait for the NVMe-oF target; let some finish first");
    }
    open.add(request);
    waiting.add(request);
  }

  @Nullable Request oldest() {
    return open.isEmpty() ? null : open.iterator().next();
  }

  /** Collects the commands that have ended and starts more. Never waits. */
  void advance(Association association) throws IOException {
    for (Request request = association.poll(); request != null; request = association.poll()) {
      endIfIdle(request);
    }
    while (!waiting.isEmpty() && association.hasFreeSlot()) {
      Request request = waiting.element();
      // Asked before every command: once the lease is gone, the space may be someone else's.
      if (request.kind == Request.Kind.WRITE && !leaseHolds.getAsBoolean()) {
        request.failure =
            new LeaseExpiredException(
                "the lease on this flash space has ended, so writing stopped");
      }
      if (request.failure == null) {
        association.start(request);
      }
      if (!request.needsMoreCommands()) {
        waiting.remove();
        endIfIdle(request);
      }
    }
  }

  private void endIfIdle(Request request) {
    if (request.commandsInFlight == 0 && !request.needsMoreCommands() && open.remove(request)) {
      ended.add(request);
    }
  }

  /** Makes every request start over, since the connection is gone. */
  void rewind() {
    open.forEach(Request::rewind);
    waiting.clear();
    waiting.addAll(open);
  }

  /** Fails a request that is still open. It ends once it has no command in flight. */
  void fail(Request request, IOException failure) {
    if (open.contains(request)) {
      request.failure = failure;
      waiting.remove(request);
      endIfIdle(request);
    }
  }

  /** Tells the callers of the requests that have ended. Call it without the lock. */
  void completeEnded() {
    for (Request request = ended.poll(); request != null; request = ended.poll()) {
      request.complete();
    }
  }
}
