package io.mayfly.namenode.internal.tree;

import io.mayfly.core.internal.NodePath;
import io.mayfly.namenode.internal.NameHash;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One name of a path, as a key. It may be a view into a request, good for one search; what a map
 * keeps is a {@link #copy}. Immutable.
 */
final class Name implements Comparable<Name> {
  /** How far into an array a name may end. Two-byte bounds keep a key at 24 bytes. */
  static final int MAX_END = Character.MAX_VALUE;

  static final Name EMPTY = of(new byte[0]);

  private final byte[] array;
  private final char start;
  private final char end;
  private final int hash;

  private Name(byte[] array, int start, int end, int hash) {
    this.array = array;
    this.start = (char) start;
    this.end = (char) end;
    this.hash = hash;
  }

  /** All of these bytes, which may have a slash in them, as a place in the order of names. */
  static Name of(byte[] utf8) {
    return new Name(utf8, 0, utf8.length, NameHash.of(utf8, 0, utf8.length));
  }

  /** A view of the name that follows the separator at {@code separatorAt}. */
  static Name after(byte[] path, int separatorAt, int pathEnd) {
    int end = separatorAt + 1;
    while (end < pathEnd && path[end] != NodePath.SEPARATOR) {
      end++;
    }
    return new Name(path, separatorAt + 1, end, NameHash.of(path, separatorAt + 1, end));
  }

  Name copy() {
    return new Name(Arrays.copyOfRange(array, start, end), 0, length(), hash);
  }

  /** The bytes of a copy, which the caller must not change. */
  byte[] utf8() {
    return array;
  }

  /** Where a view starts in its path. */
  int start() {
    return start;
  }

  /** Where a view ends in its path. */
  int end() {
    return end;
  }

  int length() {
    return end - start;
  }

  @Override
  public int compareTo(Name other) {
    return Arrays.compareUnsigned(array, start, end, other.array, other.start, other.end);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Name name
        && Arrays.equals(array, start, end, name.array, name.start, name.end);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return new String(array, start, length(), StandardCharsets.UTF_8);
  }
}
