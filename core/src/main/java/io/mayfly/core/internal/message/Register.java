package io.mayfly.core.internal.message;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import java.util.List;

/** A datanode offers its space. Refused as busy while another incarnation with its id is alive. */
public record Register(DatanodeInfo info, List<Span> regions) implements Message {

  @Override
  public void writeTo(WireWriter out) {
    out.put(info).putList(regions);
  }

  public static Register read(WireReader in) throws MayflyException {
    return new Register(DatanodeInfo.read(in), in.getList(Span::read));
  }
}
