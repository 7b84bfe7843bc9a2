package io.mayfly.core.internal.message;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import io.mayfly.model.NodeType;
import java.util.List;

/**
 * A page of children, cut short where a frame would not hold it.
 *
 * @param more whether children follow the last entry
 */
public record ListPage(
    NodeType containerType, long containerVersion, List<NodeEntry> entries, boolean more)
    implements Message {

  @Override
  public void writeTo(WireWriter out) {
    out.putEnum(containerType).putLong(containerVersion).putList(entries).putBoolean(more);
  }

  public static ListPage read(WireReader in) throws MayflyException {
    return new ListPage(
        in.getEnum(NodeInfo.TYPES), in.getLong(), in.getList(NodeEntry::read), in.getBoolean());
  }
}
