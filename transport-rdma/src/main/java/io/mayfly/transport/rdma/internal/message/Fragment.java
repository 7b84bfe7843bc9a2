package io.mayfly.transport.rdma.internal.message;

import com.ibm.darpc.DaRPCMessage;
import java.nio.ByteBuffer;

/**
 * The DaRPC message that carries the next bytes of a connection's stream, in either direction.
 * After DaRPC's ticket come the credits that the sender returns, then the bytes. It is reused for
 * every message that an endpoint sends.
 */
final class Fragment implements DaRPCMessage {
  static final int CREDITS_AT = Integer.BYTES;
  static final int HEADER_BYTES = CREDITS_AT + Integer.BYTES;

  /** On the wire. It holds a 4 KiB value with its path, so that a small call is one message. */
  static final int MAX_BYTES = 5 << 10;

  static final ByteBuffer NOTHING = ByteBuffer.allocate(0).asReadOnlyBuffer();

  private int credits;
  private ByteBuffer head = NOTHING;
  private ByteBuffer payload = NOTHING;

  /** The next {@link #write} takes what fits from {@code head}, then from {@code payload}. */
  Fragment of(int returnedCredits, ByteBuffer nextHead, ByteBuffer nextPayload) {
    credits = returnedCredits;
    head = nextHead;
    payload = nextPayload;
    return this;
  }

  @Override
  public int write(ByteBuffer out) {
    int start = out.position();
    out.putInt(credits);
    take(head, out);
    take(payload, out);
    head = NOTHING;
    payload = NOTHING;
    return out.position() - start;
  }

  /** Moves as many bytes as fit. */
  static int take(ByteBuffer from, ByteBuffer to) {
    int count = Math.min(from.remaining(), to.remaining());
    if (count > 0) {
      to.put(to.position(), from, from.position(), count).position(to.position() + count);
      from.position(from.position() + count);
    }
    return count;
  }

  /** Received bytes are read where they landed, so there is nothing to copy out. */
  @Override
  public void update(ByteBuffer in) {}

  /** DaRPC adds its ticket to this. */
  @Override
  public int size() {
    return MAX_BYTES - CREDITS_AT;
  }
}
