package io.mayfly.transport.internal.spi;

import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import io.mayfly.model.TransportKind;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A server's end of one connection, as its transport provides it. Only the connection's own thread
 * may call, unless a method says otherwise.
 */
public interface ServerLink {
  TransportKind kind();

  /** Who is at the other end, for logs. */
  String describe();

  /**
   * Queues one reply. It is on its way by the time the current input or task has been handled.
   *
   * @param frame the header and body, copied before this returns
   * @param payload not copied: it stays valid until {@code sent} runs
   * @param sent run exactly once, when the payload is no longer needed, also if the link has closed
   */
  void send(WireWriter frame, @Nullable ByteBuffer payload, @Nullable Runnable sent);

  /** Whether so much is unsent that no more requests should be served until it drains. */
  boolean isBackedUp();

  /**
   * Runs a task on the connection's thread, also after the link has closed, then feeds the {@link
   * Inbound} again if it had stalled. Any thread may call.
   */
  void execute(Runnable task);

  /**
   * Sends what it can of the queued replies, takes no more input, and cuts the client off. {@link
   * Inbound#closed} follows once the client can no longer touch exposed memory, which with shared
   * memory is only when it closes its end.
   */
  void disconnect();

  /** Writes what {@link Transport#openDirect} needs, and grants the client that access. */
  void writeDirectTerms(WireWriter out) throws MayflyException;
}
