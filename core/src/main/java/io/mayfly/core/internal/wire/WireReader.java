package io.mayfly.core.internal.wire;

import io.mayfly.core.internal.Limits;
import io.mayfly.core.internal.NodePath;
import io.mayfly.error.MayflyException;
import io.mayfly.error.ProtocolViolationException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decodes from a private, reusable array. No length is believed before it is checked against what
 * is really there. One thread at a time.
 */
public final class WireReader {
  private byte[] array;
  private int position;
  private int limit;

  public WireReader() {
    this(new byte[0]);
  }

  public WireReader(byte[] bytes) {
    array = bytes;
    limit = bytes.length;
  }

  /** Starts over on {@code length} bytes, which the caller puts in the returned array. */
  public byte[] reset(int length) {
    if (array.length < length) {
      array = new byte[Math.max(length, Math.min(2 * array.length, Limits.MAX_BODY_BYTES))];
    }
    position = 0;
    limit = length;
    return array;
  }

  /** The backing array, for reading in place what {@link #skip} passed. */
  public byte[] array() {
    return array;
  }

  public int remaining() {
    return limit - position;
  }

  /** Passes {@code count} bytes, and returns where they start in {@link #array}. */
  public int skip(int count) throws ProtocolViolationException {
    if (count < 0 || count > limit - position) {
      throw new ProtocolViolationException("a message ends before its last field");
    }
    position += count;
    return position - count;
  }

  public int getByte() throws ProtocolViolationException {
    return array[skip(1)] & 0xFF;
  }

  public boolean getBoolean() throws ProtocolViolationException {
    return getByte() != 0;
  }

  public <E extends Enum<E>> E getEnum(List<E> constants) throws ProtocolViolationException {
    int index = getByte();
    if (index >= constants.size()) {
      throw new ProtocolViolationException("a message has the unknown constant " + index);
    }
    return constants.get(index);
  }

  public int getInt() throws ProtocolViolationException {
    return (int) LittleEndian.INT.get(array, skip(Integer.BYTES));
  }

  public long getLong() throws ProtocolViolationException {
    return (long) LittleEndian.LONG.get(array, skip(Long.BYTES));
  }

  /** An int from 0 to {@code max}. */
  public int getCount(int max) throws ProtocolViolationException {
    return (int) inRange(getInt(), max);
  }

  /** A position or length in a node. */
  public long getSize() throws ProtocolViolationException {
    return inRange(getLong(), Limits.MAX_NODE_BYTES);
  }

  public byte[] getBytes() throws ProtocolViolationException {
    int length = getInt();
    int start = skip(length);
    return Arrays.copyOfRange(array, start, start + length);
  }

  public String getString() throws ProtocolViolationException {
    int length = getInt();
    return new String(array, skip(length), length, StandardCharsets.UTF_8);
  }

  public NodePath getPath() throws MayflyException {
    return NodePath.ofUtf8(getBytes());
  }

  public <T> @Nullable T getOptional(Decoder<T> decoder) throws MayflyException {
    return getBoolean() ? decoder.read(this) : null;
  }

  public <T> List<T> getList(Decoder<T> decoder) throws MayflyException {
    int count = getCount(remaining());
    if (count <= 1) {
      return count == 0 ? List.of() : List.of(decoder.read(this));
    }
    List<T> items = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      items.add(decoder.read(this));
    }
    return Collections.unmodifiableList(items);
  }

  public List<Long> getLongs() throws MayflyException {
    return getList(WireReader::getLong);
  }

  private static long inRange(long value, long max) throws ProtocolViolationException {
    if (value < 0 || value > max) {
      throw new ProtocolViolationException(
          "a message has " + value + " where 0 to " + max + " is allowed");
    }
    return value;
  }
}
