package io.mayfly.model;

/** The space of one storage class, over its live datanodes. */
public interface StorageClassStatus {
  /** The class's name, such as {@code dram} or {@code flash}. */
  String name();

  /** The bytes that the class can hold. */
  long capacityBytes();

  /** The bytes that are not free: committed, reserved by a writer, or pinned by a view. */
  long usedBytes();
}
