package io.mayfly.core.internal.wire;

import io.mayfly.core.internal.Limits;
import io.mayfly.error.LimitExceededException;

/**
 * The layout of a request or reply on every path: a header, a structured body, then a payload of
 * bulk bytes. The header is four little-endian ints: body length, payload length, call id, and a
 * code, which is an {@link Op} in a request, and {@link #OK} or an {@link ErrorCode} in a reply. A
 * failure's body is its message. Each request gets exactly one reply, in any order.
 */
public final class Frame {
  public static final int BODY_LENGTH_AT = 0;
  public static final int PAYLOAD_LENGTH_AT = 4;
  public static final int CALL_ID_AT = 8;
  public static final int CODE_AT = 12;
  public static final int HEADER_BYTES = 16;
  public static final int MAX_BYTES =
      HEADER_BYTES + Limits.MAX_BODY_BYTES + Limits.MAX_PAYLOAD_BYTES;
  public static final int OK = 0;

  private Frame() {}

  /** Starts a frame in an emptied writer. */
  public static WireWriter begin(WireWriter out) {
    return out.reset().putLong(0).putLong(0);
  }

  /** Fills in the header, once the body has been written. */
  public static void finish(WireWriter out, int payloadBytes, int callId, int code) {
    out.setInt(BODY_LENGTH_AT, out.length() - HEADER_BYTES);
    out.setInt(PAYLOAD_LENGTH_AT, payloadBytes);
    out.setInt(CALL_ID_AT, callId);
    out.setInt(CODE_AT, code);
  }

  /** The size of a whole frame, from its header's lengths, which are checked first. */
  public static int size(int bodyBytes, int payloadBytes) throws LimitExceededException {
    if (bodyBytes < 0
        || bodyBytes > Limits.MAX_BODY_BYTES
        || payloadBytes < 0
        || payloadBytes > Limits.MAX_PAYLOAD_BYTES) {
      throw new LimitExceededException(
          "a frame with a body of "
              + Integer.toUnsignedString(bodyBytes)
              + " bytes and a payload of "
              + Integer.toUnsignedString(payloadBytes)
              + " bytes is past the limits of "
              + Limits.MAX_BODY_BYTES
              + " and "
              + Limits.MAX_PAYLOAD_BYTES
              + " bytes");
    }
    return HEADER_BYTES + bodyBytes + payloadBytes;
  }
}
