package io.mayfly.core.internal.message;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import io.mayfly.model.StorageClassStatus;

/** The space of one storage class. */
public record ClassReport(String name, long capacityBytes, long usedBytes)
    implements Message, StorageClassStatus {

  @Override
  public void writeTo(WireWriter out) {
    out.putString(name).putLong(capacityBytes).putLong(usedBytes);
  }

  public static ClassReport read(WireReader in) throws MayflyException {
    return new ClassReport(in.getString(), in.getLong(), in.getLong());
  }
}
