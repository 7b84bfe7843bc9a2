package io.mayfly.core.internal.message;

import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import java.util.List;

/**
 * A range of a node that lies in one extent.
 *
 * @param position where the range starts in the node
 * @param extentOffset where the range starts in the extent
 * @param extentLength the extent's committed length when this piece was committed
 * @param tailSum the sum of the partial chunk that ends at {@code extentLength}, if there is one
 * @param copies those on live datanodes, so none means lost
 */
public record Piece(
    long position,
    int length,
    long extentId,
    int extentOffset,
    int extentLength,
    int tailSum,
    List<Copy> copies)
    implements Message {
  public long end() {
    return position + length;
  }

  @Override
  public void writeTo(WireWriter out) {
    out.putLong(position)
        .putInt(length)
        .putLong(extentId)
        .putInt(extentOffset)
        .putInt(extentLength)
        .putInt(tailSum)
        .putList(copies);
  }

  public static Piece read(WireReader in) throws MayflyException {
    return new Piece(
        in.getSize(),
        in.getCount(Limits.MAX_EXTENT_BYTES),
        in.getLong(),
        in.getCount(Limits.MAX_EXTENT_BYTES),
        in.getCount(Limits.MAX_EXTENT_BYTES),
        in.getInt(),
        in.getList(Copy::read));
  }
}
