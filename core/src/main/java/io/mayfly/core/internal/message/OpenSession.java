package io.mayfly.core.internal.message;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;

/** Asks for the lease that a client's writers, pins and retries belong to. */
public record OpenSession(String user) implements Message {

  @Override
  public void writeTo(WireWriter out) {
    out.putString(user);
  }

  public static OpenSession read(WireReader in) throws MayflyException {
    return new OpenSession(in.getString());
  }
}
