package io.mayfly;

/** A key of a {@link Table}, with its value. */
public interface TableEntry extends VersionedValue {
  String key();
}
