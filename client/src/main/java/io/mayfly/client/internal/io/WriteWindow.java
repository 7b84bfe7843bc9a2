package io.mayfly.client.internal.io;

import io.mayfly.client.internal.session.Session;
import io.mayfly.client.internal.session.Waits;
import io.mayfly.core.internal.Closeables;
import io.mayfly.core.internal.message.Written;
import io.mayfly.transport.internal.spi.Transfer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One writer's transfers in flight, and the extents that they have completed. One thread. */
final class WriteWindow {
  private record InFlight(
      Transfer transfer, Session.Attached via, int bytes, @Nullable Written completes) {}

  private final int windowBytes;
  private final Deque<InFlight> transfers = new ArrayDeque<>();
  private final List<Written> landed = new ArrayList<>();
  private final Set<Long> doubtfulDatanodes = new HashSet<>();
  private long inFlightBytes;
  private long doubtfulSerial;

  WriteWindow(int windowBytes) {
    this.windowBytes = windowBytes;
  }

  /**
   * Writes one step to one copy, and waits while the window is full.
   *
   * @param completes the report that holds once this and all before it have landed
   */
  void write(
      Session.Attached via, long address, ByteBuffer data, byte[] sums, @Nullable Written completes)
      throws IOException {
    int bytes = data.remaining();
    Transfer transfer;
    try {
      transfer = via.link().data().write(address, data, sums);
    } catch (IOException | RuntimeException e) {
      noteDoubt(via);
      throw e;
    }
    transfers.add(new InFlight(transfer, via, bytes, completes));
    inFlightBytes += bytes;
    while (inFlightBytes > windowBytes
        || (!transfers.isEmpty() && transfers.element().transfer() == Transfer.DONE)) {
      awaitOldest();
    }
  }

  void awaitAll() throws IOException {
    while (!transfers.isEmpty()) {
      awaitOldest();
    }
  }

  /** The reports of full extents that have landed since the last call. */
  List<Written> takeLanded() {
    List<Written> reports = new ArrayList<>(landed);
    landed.clear();
    return reports;
  }

  /** Waits out every transfer, and returns the latest connection whose write may yet land, or 0. */
  long settle() {
    while (!transfers.isEmpty()) {
      Closeables.closeQuietly(this::awaitOldest);
    }
    return doubtfulSerial;
  }

  /** Whether, once settled, no write can still land on this datanode. */
  boolean isAnsweredBy(long incarnation) {
    return !doubtfulDatanodes.contains(incarnation);
  }

  /** Giving up at an interrupt would leave a write in doubt, and cost a shared connection. */
  private void awaitOldest() throws IOException {
    InFlight oldest = transfers.remove();
    inFlightBytes -= oldest.bytes();
    try {
      Waits.throughInterrupts(
          () -> {
            oldest.transfer().await();
            return true;
          });
    } catch (IOException | RuntimeException e) {
      noteDoubt(oldest.via());
      throw e;
    }
    if (oldest.completes() != null) {
      landed.add(oldest.completes());
    }
  }

  /** A copy is over when it returns. Any other write may outlast its failure, in a device. */
  private void noteDoubt(Session.Attached via) {
    if (!via.link().data().isMapped()) {
      doubtfulDatanodes.add(via.incarnation());
      doubtfulSerial = Math.max(doubtfulSerial, via.serial());
    }
  }
}
