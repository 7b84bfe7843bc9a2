package com.ibm.jnvmf;

import com.ibm.disni.util.MemoryUtils;
import com.ibm.disni.verbs.IbvSendWR;
import com.ibm.disni.verbs.IbvWC;
import com.ibm.disni.verbs.RdmaCmId;
import com.ibm.disni.verbs.SVCPollCq;
import com.ibm.disni.verbs.SVCPostSend;
import com.ibm.disni.verbs.SVCRegMr;
import io.mayfly.core.internal.Closeables;
import io.mayfly.transport.rdma.internal.verbs.CompletionQueue;
import io.mayfly.transport.rdma.internal.verbs.ConnectionEvents;
import io.mayfly.transport.rdma.internal.verbs.Registrations;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/** The RDMA side of one queue of a {@link BoundedController}. */
@NullMarked
final class BoundedEndpoint extends NvmfRdmaEndpoint {
  private static final int CAPSULES_PER_REGION = 256;

  /** The admin queue takes a capsule for each namespace, and a target lists at most 1,024. */
  private static final int MAX_CAPSULE_REGIONS = 5;

  private final BoundedGroup owner;
  private final short queueId;
  private final ByteBuffer greeting = ByteBuffer.allocateDirect(RdmaCmRequestPrivateData.SIZE);
  private final List<PdMemoryPool> pools = new ArrayList<>();

  private final Registrations registrations = new Registrations();

  private @Nullable CompletionQueue completions;
  private @Nullable KeyedNativeBuffer connectCapsule;
  private boolean connectSent;
  private boolean waiting = true;

  BoundedEndpoint(BoundedGroup owner, RdmaCmId id, short queueId) throws IOException {
    super(owner, id);
    this.owner = owner;
    this.queueId = queueId;
  }

  @Override
  public synchronized void connect(SocketAddress target, int ignoredTimeoutMs) throws IOException {
    // jNVMf keeps only the address of its own greeting, so the collector may free that one.
    RdmaCmRequestPrivateData fields = new RdmaCmRequestPrivateData(new NativeByteBuffer(greeting));
    fields.setQueueId(new QueueId(queueId));
    fields.setRdmaQpReceiveQueueSize((short) getRqSize());
    fields.setRdmaQpSendQueueSize((short) (getSqSize() - 1));
    getConnParam().setPrivate_data(MemoryUtils.getAddress(greeting));
    owner.events.connect(this, target, owner.sleeper);
  }

  CompletionQueue createCompletions() throws IOException {
    completions = new BoundedCompletions(idPriv.getVerbs(), getCqSize(), this::guard);
    return completions;
  }

  CompletionQueue completions() {
    return Objects.requireNonNull(completions);
  }

  /** From now on a poll that finds nothing returns. */
  void stopWaiting() {
    waiting = false;
  }

  /** jNVMf's futures poll in a loop without end. This makes them sleep, and fail in time. */
  private void guard(SVCPollCq poll, IbvWC[] found) throws IOException {
    while (poll.execute().getPolls() == 0 && waiting) {
      completions().arm();
      if (poll.execute().getPolls() > 0) {
        break;
      }
      if (owner.sleeper.sleepWithinDeadline(owner.events, completions)) {
        owner.events.checkConnected();
      }
    }
    for (int i = 0; i < poll.getPolls(); i++) {
      CompletionQueue.check(found[i]);
    }
  }

  @Override
  public SVCRegMr registerMemory(ByteBuffer buffer) throws IOException {
    return registrations.track(super.registerMemory(buffer), buffer);
  }

  /** Prepares each command as Linux's target needs, which jNVMf does only under a JVM flag. */
  @Override
  public KeyedNativeBufferPool getBufferPool(int capsuleBytes) {
    PdMemoryPool pool =
        new PdMemoryPool(
            pd,
            new OffHeapMemoryAllocator(),
            capsuleBytes,
            CAPSULES_PER_REGION,
            MAX_CAPSULE_REGIONS,
            ByteOrder.LITTLE_ENDIAN);
    pools.add(pool);
    if (capsuleBytes < SubmissionQueueEntry.SIZE) {
      return pool;
    }
    return () -> {
      KeyedNativeBuffer capsule = pool.allocate();
      LegacySupport.initializeSubmissionQueueEntry(capsule);
      if (connectCapsule == null) {
        connectCapsule = capsule;
      }
      return capsule;
    };
  }

  /** A queue's first command is Connect, where jNVMf has fixed a keep-alive timeout of minutes. */
  @Override
  public SVCPostSend postSend(List<IbvSendWR> requests) throws IOException {
    if (!connectSent) {
      connectSent = true;
      new FabricsConnectCommandSqe(Objects.requireNonNull(connectCapsule))
          .setKeepAliveTimeout(
              queueId == 0 ? owner.keepAliveTimeout.toMillis() : 0, TimeUnit.MILLISECONDS);
    }
    return super.postSend(requests);
  }

  @Override
  public synchronized void close() {
    ConnectionEvents.destroy(this);
    Closeables.closeQuietly(completions);
    registrations.releaseAndFree();
    for (PdMemoryPool pool : pools) {
      Closeables.closeQuietly(pool::free);
    }
  }
}
