package io.mayfly.core.internal.message;

import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;
import org.jspecify.annotations.Nullable;

/**
 * A new writer.
 *
 * @param length of the node so far, where an append starts
 * @param inlineAllowed false if the node names a storage class
 * @param extent present if one was asked for
 */
public record WriterOpened(long length, boolean inlineAllowed, @Nullable OpenExtent extent)
    implements Message {

  @Override
  public void writeTo(WireWriter out) {
    out.putLong(length).putBoolean(inlineAllowed).putOptional(extent);
  }

  public static WriterOpened read(WireReader in) throws MayflyException {
    return new WriterOpened(in.getSize(), in.getBoolean(), in.getOptional(OpenExtent::read));
  }
}
