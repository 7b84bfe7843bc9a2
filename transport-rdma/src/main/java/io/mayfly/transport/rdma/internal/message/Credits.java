package io.mayfly.transport.rdma.internal.message;

import io.mayfly.error.ProtocolViolationException;
import io.mayfly.transport.internal.Hello;

/**
 * One end's count of the receive buffers that are free at the other, so that nothing is sent that
 * the device would have to repeat. A message with bytes spends a credit. Credits return with any
 * message, so a call and its reply need no third one. Not thread-safe.
 */
final class Credits {
  /** Receive buffers, and as many send buffers: 160 KiB locked at each end of a connection. */
  static final int BUFFERS = 16;

  /** The other two buffers are for messages that only return credits: at most two are unread. */
  private static final int WINDOW = BUFFERS - 2;

  private int available = WINDOW;
  private int owed;

  boolean canSpend() {
    return available > 0;
  }

  void spend() {
    available--;
  }

  void receive(int returned) throws ProtocolViolationException {
    if (returned < 0 || returned > WINDOW - available) {
      throw Hello.notMayfly();
    }
    available += returned;
  }

  /** A message with bytes has been read, and its buffer is free again. */
  void owe() {
    owed++;
  }

  /** Whether enough are owed to be worth a message of their own. */
  boolean isReturnDue() {
    return owed >= WINDOW / 2;
  }

  int takeOwed() {
    int taken = owed;
    owed = 0;
    return taken;
  }
}
