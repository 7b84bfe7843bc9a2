package io.mayfly.core.internal.wire;

/** Something that can be encoded. By convention its class has a static {@code read} as well. */
@FunctionalInterface
public interface Message {
  Message EMPTY = out -> {};

  void writeTo(WireWriter out);
}
