package io.mayfly.client.internal;

import io.mayfly.VersionedValue;
import io.mayfly.client.internal.async.Pending;
import io.mayfly.client.internal.io.ContentReader;
import io.mayfly.client.internal.io.Context;
import io.mayfly.client.internal.io.Pin;
import io.mayfly.client.internal.session.Request;
import io.mayfly.core.internal.Checksums;
import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.NodePath;
import io.mayfly.core.internal.message.Content;
import io.mayfly.core.internal.message.GetReply;
import io.mayfly.core.internal.wire.Op;
import io.mayfly.core.internal.wire.WireReader;
import io.mayfly.error.DataDeletedException;
import io.mayfly.error.LimitExceededException;
import io.mayfly.error.MayflyException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One get. A value that is replaced while it is being read is read again, and after that happens
 * twice it is pinned first, so that a stream of puts cannot starve a get. One thread at a time.
 */
final class Getting implements Pending<Optional<Getting.Found>> {
  private static final int UNPINNED_ATTEMPTS = 2;

  /** The largest array that every JVM allows. */
  static final int MAX_ARRAY_BYTES = Integer.MAX_VALUE - 8;

  /** A value. Its buffer is an array's, unless the caller gave one. */
  record Found(ByteBuffer buffer, int length, long version) implements VersionedValue {
    @SuppressWarnings("ByteBufferBackingArray") // asked only of one that was allocated here
    @Override
    public byte[] bytes() {
      return buffer.array();
    }
  }

  private final Context context;
  private final NodePath path;
  private final @Nullable ByteBuffer into;
  private final long deadlineNs;
  private @Nullable Request<Boolean> request;
  private @Nullable Found found;
  private @Nullable Content located;
  private long version;

  /** Starts the get, into the caller's buffer, or else into a new array. */
  Getting(Context context, NodePath path, @Nullable ByteBuffer into) {
    this.context = context;
    this.path = path;
    this.into = into;
    deadlineNs = context.namenode().deadlineNs();
    request = ask();
  }

  @Override
  public boolean needsDatanodes() throws IOException {
    // Asking once more tells damage on the way from damage in the namenode.
    if (request != null && !request.finish() && !ask().finish()) {
      throw ContentReader.corruptInline(path);
    }
    request = null;
    return located != null;
  }

  @Override
  public Optional<Found> finish() throws IOException {
    for (int attempts = 0; needsDatanodes(); attempts++) {
      try {
        return Optional.of(read(Objects.requireNonNull(located), attempts >= UNPINNED_ATTEMPTS));
      } catch (DataDeletedException replaced) {
        if (attempts > UNPINNED_ATTEMPTS && System.nanoTime() - deadlineNs >= 0) {
          throw replaced;
        }
        request = ask();
      }
    }
    return Optional.ofNullable(found);
  }

  private Found read(Content content, boolean pinned) throws IOException {
    ContentReader reader = new ContentReader(context, path, content);
    ByteBuffer target = target(content.length());
    int length = (int) content.length();
    try (Pin pin = pinned ? Pin.open(reader, 0, length) : null) {
      reader.read(0, target.slice(target.position(), length));
    }
    return new Found(target.position(target.position() + length), length, version);
  }

  private Request<Boolean> ask() {
    return context.namenode().start(Op.GET, out -> out.putPath(path), this::take);
  }

  /** Returns whether the reply was intact. */
  private boolean take(WireReader reply) throws MayflyException {
    located = null;
    int kind = reply.getByte();
    if (kind == GetReply.ABSENT) {
      return true;
    }
    version = reply.getLong();
    if (kind == GetReply.LOCATED) {
      located = Content.read(reply);
      return true;
    }
    int sum = reply.getInt();
    int length = reply.getCount(Limits.MAX_INLINE_BYTES);
    ByteBuffer target = target(length);
    int start = target.position();
    target.put(start, reply.array(), reply.skip(length), length);
    if (Checksums.of(target, start, length) != sum) {
      return false;
    }
    found = new Found(target.position(start + length), length, version);
    return true;
  }

  private ByteBuffer target(long length) throws LimitExceededException {
    int room = into == null ? MAX_ARRAY_BYTES : into.remaining();
    if (length > room) {
      throw new LimitExceededException(
          path.quoted()
              + " has "
              + length
              + " bytes, which is past the "
              + room
              + " that fit; use a larger buffer, or read it as a stream");
    }
    return into != null ? into : ByteBuffer.allocate((int) length);
  }
}
