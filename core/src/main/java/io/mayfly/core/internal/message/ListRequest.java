package io.mayfly.core.internal.message;

import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.NodePath;
import io.mayfly.core.internal.wire.Message;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.core.internal.wire.WireWriter;
import io.mayfly.error.MayflyException;

/**
 * Asks for a page of a container's children, in the unsigned order of their UTF-8 names. A Table
 * that is not enumerable lists as empty.
 *
 * @param from where to start, or empty for the beginning
 * @param inclusive whether a child called {@code from} is listed
 */
public record ListRequest(
    NodePath path, String from, boolean inclusive, int maxEntries, boolean withContent)
    implements Message {

  @Override
  public void writeTo(WireWriter out) {
    out.putPath(path)
        .putString(from)
        .putBoolean(inclusive)
        .putInt(maxEntries)
        .putBoolean(withContent);
  }

  public static ListRequest read(WireReader in) throws MayflyException {
    return new ListRequest(
        in.getPath(),
        in.getString(),
        in.getBoolean(),
        in.getCount(Limits.MAX_PAGE_ENTRIES),
        in.getBoolean());
  }
}
