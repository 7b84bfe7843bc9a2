package com.ibm.jnvmf;

import com.ibm.disni.verbs.IbvContext;
import com.ibm.disni.verbs.IbvWC;
import com.ibm.disni.verbs.SVCPollCq;
import com.ibm.disni.verbs.impl.NatIbvCQ;
import io.mayfly.transport.rdma.internal.verbs.CompletionQueue;
import java.io.IOException;
import org.jspecify.annotations.NullMarked;

/** A completion queue that lets its endpoint stand between jNVMf and each poll. */
@NullMarked
final class BoundedCompletions extends CompletionQueue {
  /** Runs in place of a poll, and leaves what it found in {@code poll} and {@code found}. */
  interface Guard {
    void execute(SVCPollCq poll, IbvWC[] found) throws IOException;
  }

  BoundedCompletions(IbvContext device, int entries, Guard guard) throws IOException {
    super(device, entries);
    cq =
        new NatIbvCQ(((NatIbvCQ) cq).getObjId(), device, compChannel, 0) {
          @Override
          public SVCPollCq poll(IbvWC[] found, int most) throws IOException {
            return new GuardedPoll(super.poll(found, most), found, guard);
          }
        };
  }

  private static final class GuardedPoll extends SVCPollCq {
    private final SVCPollCq poll;
    private final IbvWC[] found;
    private final Guard guard;

    GuardedPoll(SVCPollCq poll, IbvWC[] found, Guard guard) {
      this.poll = poll;
      this.found = found;
      this.guard = guard;
    }

    @Override
    public SVCPollCq execute() throws IOException {
      guard.execute(poll, found);
      return this;
    }

    @Override
    public int getPolls() {
      return poll.getPolls();
    }

    @Override
    public boolean isValid() {
      return poll.isValid();
    }

    @Override
    public SVCPollCq free() {
      return poll.free();
    }
  }
}
