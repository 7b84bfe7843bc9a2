package io.mayfly.core.internal.message;

import io.mayfly.core.internal.wire.WireWriter;

/**
 * The reply to a get, encoded in place because it is the hottest message. It is a kind, then for
 * {@link #INLINE} a version, a sum and the bytes, or for {@link #LOCATED} a version and a {@link
 * Content}. A parent that is missing or not a Table is an error, not {@link #ABSENT}.
 */
public final class GetReply {
  public static final int ABSENT = 0;
  public static final int INLINE = 1;
  public static final int LOCATED = 2;

  private GetReply() {}

  public static void writeAbsent(WireWriter out) {
    out.putByte(ABSENT);
  }

  public static void writeInline(WireWriter out, long version, int sum, byte[] value) {
    out.putByte(INLINE).putLong(version).putInt(sum).putBytes(value);
  }

  public static void writeLocated(WireWriter out, long version, Content content) {
    out.putByte(LOCATED).putLong(version).put(content);
  }
}
