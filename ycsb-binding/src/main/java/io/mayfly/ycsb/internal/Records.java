package io.mayfly.ycsb.internal;

import io.mayfly.error.BadRequestException;
import io.mayfly.error.LimitExceededException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import site.ycsb.ByteArrayByteIterator;
import site.ycsb.ByteIterator;

/**
 * A record as one value: a marker byte, then each field's UTF-8 name and its bytes, in name order.
 * Each of the two comes after its length, which takes 7 bits a byte, lowest first.
 */
public final class Records {
  /** No UTF-8 text starts with this. */
  private static final byte MARKER = (byte) 0xF9;

  /** The largest array that every JVM allows. */
  private static final int MAX_RECORD_BYTES = Integer.MAX_VALUE - 8;

  private static final int DIGIT_BITS = 7;
  private static final int MORE_DIGITS = 1 << DIGIT_BITS;

  /** Is told where each field's bytes lie in a record. */
  @FunctionalInterface
  public interface Visitor {
    void field(String name, int offset, int length);
  }

  private Records() {}

  /** Takes the bytes out of YCSB's values, which can be read only once. */
  public static SortedMap<String, ByteBuffer> drain(Map<String, ByteIterator> values) {
    SortedMap<String, ByteBuffer> fields = new TreeMap<>();
    values.forEach((name, value) -> fields.put(name, ByteBuffer.wrap(value.toArray())));
    return fields;
  }

  /** The buffers are left as they are. */
  public static byte[] encode(SortedMap<String, ByteBuffer> fields) throws IOException {
    List<ByteBuffer> parts = new ArrayList<>(2 * fields.size());
    for (Map.Entry<String, ByteBuffer> field : fields.entrySet()) {
      parts.add(utf8(field.getKey()));
      parts.add(field.getValue().duplicate());
    }
    long size = 1;
    for (ByteBuffer part : parts) {
      size += (long) digitsOf(part.remaining()) + part.remaining();
    }
    if (size > MAX_RECORD_BYTES) {
      throw new LimitExceededException(
          "a record of " + size + " bytes is past the limit of " + MAX_RECORD_BYTES);
    }
    byte[] record = new byte[(int) size];
    ByteBuffer out = ByteBuffer.wrap(record).put(MARKER);
    for (ByteBuffer part : parts) {
      int rest = part.remaining();
      for (; rest >= MORE_DIGITS; rest >>>= DIGIT_BITS) {
        out.put((byte) (rest | MORE_DIGITS));
      }
      out.put((byte) rest).put(part);
    }
    return record;
  }

  /** Adds the wanted fields, or all for null. They are views of the record's array. */
  public static void decode(
      String key, byte[] record, @Nullable Set<String> wanted, Map<String, ByteIterator> into)
      throws IOException {
    visit(
        key,
        record,
        (name, offset, length) -> {
          if (wanted == null || wanted.contains(name)) {
            into.put(name, new ByteArrayByteIterator(record, offset, length));
          }
        });
  }

  /** A record with some fields set. If none is new or changes its length, it is the same array. */
  static byte[] merge(String key, byte[] record, SortedMap<String, ByteBuffer> changes)
      throws IOException {
    SortedMap<String, ByteBuffer> fields = new TreeMap<>();
    visit(
        key,
        record,
        (name, offset, length) -> fields.put(name, ByteBuffer.wrap(record, offset, length)));
    for (Map.Entry<String, ByteBuffer> change : changes.entrySet()) {
      ByteBuffer old = fields.get(change.getKey());
      if (old == null || old.remaining() != change.getValue().remaining()) {
        fields.putAll(changes);
        return encode(fields);
      }
      old.duplicate().put(change.getValue().duplicate());
    }
    return record;
  }

  /** Goes through a record's fields. The key is for the error. */
  public static void visit(String key, byte[] record, Visitor visitor) throws IOException {
    ByteBuffer in = ByteBuffer.wrap(record);
    if (!in.hasRemaining() || in.get() != MARKER) {
      throw new NotARecordException(key);
    }
    while (in.hasRemaining()) {
      int nameLength = skipPart(key, in);
      String name =
          new String(record, in.position() - nameLength, nameLength, StandardCharsets.UTF_8);
      int length = skipPart(key, in);
      visitor.field(name, in.position() - length, length);
    }
  }

  /** Moves past a length and that many bytes, and returns the length. */
  private static int skipPart(String key, ByteBuffer in) throws NotARecordException {
    long length = 0;
    for (int shift = 0; shift < Integer.SIZE && in.hasRemaining(); shift += DIGIT_BITS) {
      byte digit = in.get();
      length |= (digit & (MORE_DIGITS - 1L)) << shift;
      if (digit >= 0) {
        if (length > in.remaining()) {
          break;
        }
        in.position(in.position() + (int) length);
        return (int) length;
      }
    }
    throw new NotARecordException(key);
  }

  private static int digitsOf(int length) {
    return 1 + (Integer.SIZE - 1 - Integer.numberOfLeadingZeros(length | 1)) / DIGIT_BITS;
  }

  private static ByteBuffer utf8(String name) throws BadRequestException {
    byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
    if (!new String(bytes, StandardCharsets.UTF_8).equals(name)) {
      throw new BadRequestException("a field's name must be valid Unicode");
    }
    return ByteBuffer.wrap(bytes);
  }
}
