package io.mayfly.core.internal;

import io.mayfly.error.BadPathException;
import io.mayfly.error.LimitExceededException;
import io.mayfly.error.MayflyException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A checked, absolute path: UTF-8 names joined by single slashes. A name is any Unicode text
 * without a slash, other than {@code .} and {@code ..}. Immutable.
 */
public final class NodePath {
  public static final byte SEPARATOR = '/';
  public static final NodePath ROOT = new NodePath(new byte[] {SEPARATOR}, 0);

  private final byte[] utf8;
  private final int depth;

  private NodePath(byte[] utf8, int depth) {
    this.utf8 = utf8;
    this.depth = depth;
  }

  /** Reads an absolute path. Repeated and trailing slashes are dropped. */
  public static NodePath parse(String text) throws MayflyException {
    if (!text.startsWith("/")) {
      throw new BadPathException("path " + Text.quote(text) + " must start with '/'");
    }
    byte[] bytes = encode(text);
    int length = 0;
    for (int i = 0; i < bytes.length; i++) {
      if (bytes[i] != SEPARATOR || (i + 1 < bytes.length && bytes[i + 1] != SEPARATOR)) {
        bytes[length++] = bytes[i];
      }
    }
    return length == 0 ? ROOT : checked(Arrays.copyOf(bytes, length));
  }

  /** Checks a path that came off the wire, and keeps the array. */
  public static NodePath ofUtf8(byte[] utf8) throws MayflyException {
    if (utf8.length == 0 || utf8[0] != SEPARATOR || !isUtf8(utf8)) {
      throw new BadPathException("a path must be UTF-8 and start with '/'");
    }
    return utf8.length == 1 ? ROOT : checked(utf8);
  }

  /** The path of the child called {@code name}. */
  public NodePath child(String name) throws MayflyException {
    if (name.indexOf('/') >= 0) {
      throw new BadPathException("name " + Text.quote(name) + " must not contain '/'");
    }
    byte[] encoded = encode(name);
    int start = isRoot() ? 1 : utf8.length + 1;
    byte[] joined = Arrays.copyOf(utf8, start + encoded.length);
    joined[start - 1] = SEPARATOR;
    System.arraycopy(encoded, 0, joined, start, encoded.length);
    checkName(joined, start, joined.length);
    return withinLimits(joined, depth + 1);
  }

  /** The parent's path. The root is its own parent. */
  public NodePath parent() {
    return depth <= 1 ? ROOT : new NodePath(Arrays.copyOf(utf8, nameStart() - 1), depth - 1);
  }

  /** The last name; empty for the root. */
  public String name() {
    int start = nameStart();
    return new String(utf8, start, utf8.length - start, StandardCharsets.UTF_8);
  }

  /** Where the last name starts in {@link #utf8}. */
  public int nameStart() {
    int start = utf8.length;
    while (utf8[start - 1] != SEPARATOR) {
      start--;
    }
    return start;
  }

  /** The path's own bytes, which the caller must not change. */
  public byte[] utf8() {
    return utf8;
  }

  public int depth() {
    return depth;
  }

  public boolean isRoot() {
    return depth == 0;
  }

  /** Whether this path lies strictly below {@code ancestor}. */
  public boolean isBelow(NodePath ancestor) {
    int length = ancestor.utf8.length;
    return depth > ancestor.depth
        && (ancestor.isRoot()
            || (utf8.length > length
                && utf8[length] == SEPARATOR
                && Arrays.equals(utf8, 0, length, ancestor.utf8, 0, length)));
  }

  /** The path as it goes into a message. */
  public String quoted() {
    return Text.quote(toString());
  }

  private static byte[] encode(String text) throws MayflyException {
    if (text.length() > Limits.MAX_PATH_BYTES) {
      throw pathTooLong(text);
    }
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        if (!Character.isSupplementaryCodePoint(text.codePointAt(i))) {
          throw new BadPathException(Text.quote(text) + " is not valid Unicode");
        }
        i++;
      }
    }
    return text.getBytes(StandardCharsets.UTF_8);
  }

  private static boolean isUtf8(byte[] bytes) {
    for (byte b : bytes) {
      if (b < 0) {
        return Arrays.equals(
            bytes, new String(bytes, StandardCharsets.UTF_8).getBytes(StandardCharsets.UTF_8));
      }
    }
    return true;
  }

  private static NodePath checked(byte[] utf8) throws MayflyException {
    int depth = 0;
    int start = 1;
    for (int i = 1; i <= utf8.length; i++) {
      if (i == utf8.length || utf8[i] == SEPARATOR) {
        checkName(utf8, start, i);
        start = i + 1;
        depth++;
      }
    }
    return withinLimits(utf8, depth);
  }

  private static void checkName(byte[] path, int start, int end) throws MayflyException {
    int length = end - start;
    if (length > Limits.MAX_NAME_BYTES) {
      throw new LimitExceededException(
          "a name of "
              + length
              + " bytes is past the limit of "
              + Limits.MAX_NAME_BYTES
              + " bytes, in "
              + Text.quote(decode(path)));
    }
    if (length == 0 || (length <= 2 && path[start] == '.' && path[end - 1] == '.')) {
      throw new BadPathException(
          "a name must not be empty, '.' or '..', as in " + Text.quote(decode(path)));
    }
  }

  private static NodePath withinLimits(byte[] utf8, int depth) throws MayflyException {
    if (depth > Limits.MAX_DEPTH) {
      throw new LimitExceededException(
          "a depth of "
              + depth
              + " names is past the limit of "
              + Limits.MAX_DEPTH
              + ", in "
              + Text.quote(decode(utf8)));
    }
    if (utf8.length > Limits.MAX_PATH_BYTES) {
      throw pathTooLong(decode(utf8));
    }
    return new NodePath(utf8, depth);
  }

  private static LimitExceededException pathTooLong(String text) {
    return new LimitExceededException(
        Text.quote(text)
            + " is past the limit of "
            + Limits.MAX_NAME_BYTES
            + " bytes for a name or "
            + Limits.MAX_PATH_BYTES
            + " bytes for a path");
  }

  private static String decode(byte[] utf8) {
    return new String(utf8, StandardCharsets.UTF_8);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NodePath path && Arrays.equals(utf8, path.utf8);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(utf8);
  }

  @Override
  public String toString() {
    return decode(utf8);
  }
}
