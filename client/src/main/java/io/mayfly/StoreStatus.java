package io.mayfly;

import io.mayfly.model.DatanodeStatus;
import io.mayfly.model.StorageClassStatus;
import java.util.List;

/** A store's space and servers, at one moment. */
public interface StoreStatus {
  /** Every storage class, in the order that they are filled. */
  List<StorageClassStatus> classes();

  List<DatanodeStatus> datanodes();

  /** The nodes, not counting the root. */
  long nodeCount();

  /** The bytes of small values that the namenode keeps itself. They are in no storage class. */
  long inlineBytes();

  /** The most that {@link #inlineBytes} can be. */
  long inlineBudgetBytes();

  /** The clients that hold a lease. */
  int clientCount();
}
