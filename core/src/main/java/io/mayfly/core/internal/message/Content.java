package io.mayfly.core.internal.message;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import java.util.List;

/**
 * Where a range of a node's bytes are. A byte comes from the piece that covers it, else from {@code
 * inline}, which starts at position 0, else it is a zero.
 *
 * @param contentId names these bytes for {@link Locate} and pins. Appends and moves keep it, and
 *     any other change to the bytes ends it. 0 if the node has nothing but {@code inline}
 * @param length of the whole node
 * @param until where the range described ends: {@code length}, unless the pieces did not all fit
 * @param pieces in order, from the one that covers or follows the position asked for
 */
public record Content(long contentId, long length, Inline inline, long until, List<Piece> pieces)
    implements Message {

  @Override
  public void writeTo(WireWriter out) {
    out.putLong(contentId).putLong(length).put(inline).putLong(until).putList(pieces);
  }

  public static Content read(WireReader in) throws MayflyException {
    return new Content(
        in.getLong(), in.getSize(), Inline.read(in), in.getSize(), in.getList(Piece::read));
  }
}
