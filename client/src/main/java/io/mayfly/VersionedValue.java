package io.mayfly;

/** A value, and the version that it was read at. */
public interface VersionedValue {
  /** The value. The array is the caller's. */
  byte[] bytes();

  long version();
}
