package io.mayfly.core.internal.wire;

import io.mayfly.error.MayflyException;

/** Reads one message, and refuses what is malformed. */
@FunctionalInterface
public interface Decoder<T> {
  T read(WireReader in) throws MayflyException;
}
