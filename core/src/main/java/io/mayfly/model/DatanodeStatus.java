package io.mayfly.model;

/** One datanode, as its namenode sees it. */
public interface DatanodeStatus {
  /** The datanode's id, which does not depend on its address. */
  String id();

  /** Where clients reach it, as {@code host:port}. */
  String address();

  /** The name of the host that it runs on. */
  String hostName();

  /** The storage class that it serves. */
  String storageClass();

  /** Whether it is sending heartbeats. What a dead datanode holds is lost unless it returns. */
  boolean alive();

  /** The bytes that it can hold. */
  long capacityBytes();

  /** The bytes that are not free. */
  long usedBytes();
}
