package io.mayfly.transport.rdma.internal.nvme;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One read, write or flush, carried out as one or more commands. Guarded by the target's lock. */
final class Request {
  enum Kind {
    READ,
    WRITE,
    FLUSH
  }

  final Kind kind;
  final long offset;

  /** A slice of the caller's buffer. */
  final ByteBuffer bytes;

  final long deadlineNs;
  final CompletableFuture<@Nullable Void> result = new CompletableFuture<>();
  int startedBytes;
  int commandsInFlight;
  @Nullable IOException failure;

  Request(Kind kind, long offset, ByteBuffer bytes, long deadlineNs) {
    this.kind = kind;
    this.offset = offset;
    this.bytes = bytes;
    this.deadlineNs = deadlineNs;
  }

  boolean needsMoreCommands() {
    return failure == null && startedBytes < bytes.limit();
  }

  /** Forgets the commands of a connection that is gone. Doing them again is harmless. */
  void rewind() {
    startedBytes = 0;
    commandsInFlight = 0;
  }

  /** Runs the caller's callbacks, so no lock may be held. */
  void complete() {
    if (failure == null) {
      result.complete(null);
    } else {
      result.completeExceptionally(failure);
    }
  }
}
