package io.mayfly;

import java.util.List;

/** A range of a node that is stored in one piece. */
public interface BlockLocation {
  long position();

  long length();

  /** The live datanodes that hold it. None means that it is lost. */
  List<Holder> holders();

  /** A datanode that holds a copy. */
  interface Holder {
    String datanodeId();

    /** Where clients reach it, as {@code host:port}. */
    String address();

    String hostName();

    String storageClass();
  }
}
