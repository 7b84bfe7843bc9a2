package io.mayfly.namenode.internal.state;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireWriter;

/** The reply to a commit: a list of longs, with no object for each. */
@SuppressWarnings("ArrayRecordComponent") // never changed, never compared
record VersionList(long[] versions) implements Message {
  @Override
  public void writeTo(WireWriter out) {
    out.putInt(versions.length);
    for (long version : versions) {
      out.putLong(version);
    }
  }
}
