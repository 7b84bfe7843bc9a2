package io.mayfly.core.internal.message;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import java.util.List;

/**
 * The bytes that a change gives a node: a small value, or what a writer has put in extents.
 *
 * @param inline checked on arrival. Refused, unless empty, past the inline limits or if the node
 *     names a storage class
 * @param handle the writer, or 0 for none
 * @param written the reports that the writer has not sent yet
 */
public record Body(Inline inline, long handle, List<Written> written) implements Message {
  public static final Body EMPTY = of(Inline.EMPTY);

  public static Body of(Inline inline) {
    return new Body(inline, 0, List.of());
  }

  @Override
  public void writeTo(WireWriter out) {
    out.put(inline).putLong(handle).putList(written);
  }

  public static Body read(WireReader in) throws MayflyException {
    return new Body(Inline.read(in), in.getLong(), in.getList(Written::read));
  }
}
