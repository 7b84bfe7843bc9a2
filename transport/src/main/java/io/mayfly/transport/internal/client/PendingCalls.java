package io.mayfly.transport.internal.client;

import io.mayfly.error.ProtocolViolationException;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** The calls that await replies, by id. One thread at a time adds, and one at a time takes. */
final class PendingCalls {
  /** A power of two. A sender that finds all of them taken reads replies until one is free. */
  private static final int CAPACITY = 1024;

  private final AtomicReferenceArray<@Nullable Call> calls = new AtomicReferenceArray<>(CAPACITY);
  private int lastId;

  /** Gives the call an id, never 0, unless there is no room. */
  boolean add(Call call) {
    for (int tries = 0; tries <= CAPACITY; tries++) {
      int id = ++lastId;
      if (id != 0 && calls.getAcquire(id & (CAPACITY - 1)) == null) {
        call.id = id;
        call.done = false;
        calls.setRelease(id & (CAPACITY - 1), call);
        return true;
      }
    }
    return false;
  }

  Call take(int id) throws ProtocolViolationException {
    Call call = calls.getAcquire(id & (CAPACITY - 1));
    if (call == null || call.id != id) {
      throw new ProtocolViolationException("it answered a request that was never sent");
    }
    calls.setRelease(id & (CAPACITY - 1), null);
    return call;
  }
}
