package io.mayfly.datanode.internal;

import io.mayfly.core.internal.message.Attach;
import io.mayfly.core.internal.message.Fence;
import io.mayfly.transport.internal.spi.Peer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The connections that may still write, by session. One stays here after it has ended, until no
 * write of its client can land. Thread-safe.
 */
final class Attachments {
  /** A wait that only an event can end, which is then announced. */
  static final long UNKNOWN_NS = Long.MAX_VALUE;

  private final Map<Long, List<Attachment>> bySession = new HashMap<>();

  /** Those that only time keeps here. */
  private final Set<Attachment> lingering = new HashSet<>();

  private final LongSupplier clockNs;
  private final Runnable fenceProgressed;

  /**
   * Starts with none.
   *
   * @param fenceProgressed told when a connection that a fence waits for has ended; must not block
   */
  Attachments(LongSupplier clockNs, Runnable fenceProgressed) {
    this.clockNs = clockNs;
    this.fenceProgressed = fenceProgressed;
  }

  /**
   * Takes in a connection.
   *
   * @param grace how long its client can write after it has ended
   */
  synchronized Attachment add(Attach attach, Peer peer, Duration grace) {
    Attachment attachment = new Attachment(attach, peer, grace);
    bySession.computeIfAbsent(attach.sessionId(), id -> new ArrayList<>()).add(attachment);
    return attachment;
  }

  /** Cuts off what the fence covers, and returns how long until it is complete: 0 if it is. */
  synchronized long enforce(Fence fence) {
    long waitNs = 0;
    for (Attachment attachment :
        List.copyOf(bySession.getOrDefault(fence.sessionId(), List.of()))) {
      if (attachment.attach.serial() <= fence.maxSerial()) {
        attachment.cutOff();
        waitNs = Math.max(waitNs, attachment.isIdle() ? attachment.lingerNs() : UNKNOWN_NS);
      }
    }
    return waitNs;
  }

  /** The server has closed, which ends every connection whether or not it said so. */
  synchronized void closeAll() {
    all().forEach(Attachment::closed);
  }

  /** How long the clients of ended connections may still write. */
  synchronized Duration remainingGrace() {
    return Duration.ofNanos(all().stream().mapToLong(Attachment::lingerNs).max().orElse(0));
  }

  /** Forgets the ended connections whose grace is over. */
  synchronized void sweep() {
    for (Attachment attachment : List.copyOf(lingering)) {
      if (attachment.lingerNs() == 0) {
        lingering.remove(attachment);
        forget(attachment);
      }
    }
  }

  private List<Attachment> all() {
    return bySession.values().stream().flatMap(List::stream).toList();
  }

  private void forget(Attachment attachment) {
    bySession.computeIfPresent(
        attachment.attach.sessionId(),
        (id, session) -> session.remove(attachment) && session.isEmpty() ? null : session);
  }

  /** One connection. The enclosing monitor guards it. */
  final class Attachment implements WriteTracker {
    private final Attach attach;
    private final Duration grace;

    /** Null once the connection has ended, so that lingering does not keep its buffers. */
    private @Nullable Peer peer;

    private int writesInFlight;
    private long harmlessAtNs = clockNs.getAsLong();
    private boolean fenced;

    private Attachment(Attach attach, Peer peer, Duration grace) {
      this.attach = attach;
      this.peer = peer;
      this.grace = grace;
    }

    @Override
    public void writeStarted() {
      synchronized (Attachments.this) {
        writesInFlight++;
      }
    }

    @Override
    public void writeEnded(Duration mayLandFor) {
      synchronized (Attachments.this) {
        writesInFlight--;
        settle(mayLandFor);
      }
    }

    void closed() {
      synchronized (Attachments.this) {
        if (peer != null) {
          peer = null;
          settle(grace);
        }
      }
    }

    private void settle(Duration linger) {
      if (linger.toNanos() > lingerNs()) {
        harmlessAtNs = clockNs.getAsLong() + linger.toNanos();
      }
      if (!isIdle()) {
        return;
      }
      if (lingerNs() > 0) {
        lingering.add(this);
      } else {
        forget(this);
      }
      if (fenced) {
        fenceProgressed.run();
      }
    }

    private void cutOff() {
      if (!fenced) {
        fenced = true;
        if (peer != null) {
          peer.disconnect();
        }
      }
    }

    private boolean isIdle() {
      return peer == null && writesInFlight == 0;
    }

    private long lingerNs() {
      return Math.max(0, harmlessAtNs - clockNs.getAsLong());
    }
  }
}
