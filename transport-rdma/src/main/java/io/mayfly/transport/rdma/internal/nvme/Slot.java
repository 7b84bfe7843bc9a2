package io.mayfly.transport.rdma.internal.nvme;

import com.ibm.jnvmf.BoundedController;
import com.ibm.jnvmf.GenericStatusCode;
import com.ibm.jnvmf.IoQueuePair;
import com.ibm.jnvmf.KeyedNativeBuffer;
import com.ibm.jnvmf.NamespaceIdentifier;
import com.ibm.jnvmf.NvmIoCommand;
import com.ibm.jnvmf.NvmIoCommandCapsule;
import com.ibm.jnvmf.NvmReadCommand;
import com.ibm.jnvmf.NvmResponseCapsule;
import com.ibm.jnvmf.NvmWriteCommand;
import com.ibm.jnvmf.OperationCallback;
import com.ibm.jnvmf.RdmaException;
import com.ibm.jnvmf.Response;
import com.ibm.jnvmf.StatusCode;
import io.mayfly.core.internal.Limits;
import io.mayfly.error.DeviceException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A registered buffer with its reusable commands, one in flight at most. Not thread-safe. */
final class Slot implements OperationCallback {
  private static final byte[] ZEROS = new byte[Limits.CHUNK_BYTES];

  private final KeyedNativeBuffer registered;
  private final ByteBuffer buffer;
  private final int blockBytes;
  private final NvmReadCommand read;
  private final NvmWriteCommand write;
  private final NvmReadCommand flush;
  private final Response<NvmResponseCapsule> response;
  private final Consumer<Slot> whenDone;
  private @Nullable Request request;
  private int requestPosition;
  private int skippedBytes;
  private int length;

  /** A command is over after two completions, in either order: its send, and its response. */
  private int completionsDue;

  Slot(
      IoQueuePair queue,
      NamespaceIdentifier namespace,
      int blockBytes,
      KeyedNativeBuffer registered,
      Consumer<Slot> whenDone)
      throws IOException {
    this.registered = registered;
    this.buffer = registered.sliceToByteBuffer();
    this.blockBytes = blockBytes;
    this.whenDone = whenDone;
    read = new NvmReadCommand(queue);
    write = new NvmWriteCommand(queue);
    flush = BoundedController.newFlush(queue);
    for (NvmIoCommand<?> command : List.of(read, write, flush)) {
      command.getCommandCapsule().getSubmissionQueueEntry().setNamespaceIdentifier(namespace);
      command.setCallback(this);
    }
    response = read.newResponse();
    response.setCallback(this);
  }

  /** Sends the request's next command. */
  void start(Request next) throws IOException {
    request = next;
    completionsDue = 2;
    next.commandsInFlight++;
    if (next.kind == Request.Kind.FLUSH) {
      flush.execute(response);
      return;
    }
    requestPosition = next.startedBytes;
    long offset = next.offset + requestPosition;
    skippedBytes = (int) (offset % blockBytes);
    length = Math.min(next.bytes.limit() - requestPosition, buffer.capacity() - skippedBytes);
    next.startedBytes += length;
    int blocks = (skippedBytes + length + blockBytes - 1) / blockBytes;
    NvmIoCommand<?> command = read;
    if (next.kind == Request.Kind.WRITE) {
      command = write;
      buffer.put(0, next.bytes, requestPosition, length);
      buffer.put(length, ZEROS, 0, blocks * blockBytes - length);
    }
    NvmIoCommandCapsule capsule = command.getCommandCapsule();
    capsule.getSubmissionQueueEntry().setStartingLba(offset / blockBytes);
    capsule.getSubmissionQueueEntry().setNumberOfLogicalBlocks(blocks);
    registered.limit(blocks * blockBytes);
    capsule.setSglDescriptor(registered);
    command.execute(response);
  }

  /** Hands the finished command's bytes, or its failure, to its request, which it returns. */
  Request finish(String target) {
    Request done = Objects.requireNonNull(request);
    request = null;
    done.commandsInFlight--;
    StatusCode.Value status =
        response.getResponseCapsule().getCompletionQueueEntry().getStatusCode();
    if (!status.equals(GenericStatusCode.getInstance().SUCCESS)) {
      String what = done.kind.name().toLowerCase(Locale.ROOT) + " at byte " + done.offset;
      done.failure =
          new DeviceException(target + " failed a " + what + ": " + status.getDescription());
    } else if (done.kind == Request.Kind.READ && done.failure == null) {
      done.bytes.put(requestPosition, buffer, skippedBytes, length);
    }
    return done;
  }

  @Override
  public void onStart() {}

  @Override
  public void onComplete() {
    if (--completionsDue == 0) {
      whenDone.accept(this);
    }
  }

  /** The controller checks each completion before jNVMf sees it, and fails the poll instead. */
  @Override
  public void onFailure(RdmaException failure) {
    throw new IllegalStateException(failure);
  }
}
