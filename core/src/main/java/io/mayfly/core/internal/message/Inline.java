package io.mayfly.core.internal.message;

import io.mayfly.core.internal.Checksums;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import java.nio.ByteBuffer;

/** Bytes that the namenode keeps itself, with the sum that their writer computed. */
@SuppressWarnings("ArrayRecordComponent") // never changed, never compared
public record Inline(byte[] bytes, int sum) implements Message {
  public static final Inline EMPTY = of(new byte[0]);

  public static Inline of(byte[] bytes) {
    return new Inline(bytes, Checksums.of(bytes, 0, bytes.length));
  }

  /** A copy of what remains in the buffer, whose position is left alone. */
  public static Inline copyOf(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(buffer.position(), bytes);
    return of(bytes);
  }

  public boolean isEmpty() {
    return bytes.length == 0;
  }

  public boolean isIntact() {
    return Checksums.of(bytes, 0, bytes.length) == sum;
  }

  @Override
  public void writeTo(WireWriter out) {
    out.putBytes(bytes).putInt(sum);
  }

  public static Inline read(WireReader in) throws MayflyException {
    return new Inline(in.getBytes(), in.getInt());
  }
}
