package io.mayfly.datanode.internal;

import java.time.Duration;

/** Counts a connection's writes that outlast their request, since a fence must wait for them. */
public interface WriteTracker {
  /** Called while the request is being handled. */
  void writeStarted();

  /**
   * Called once for each start, on any thread.
   *
   * @param mayLandFor zero, unless the write failed and the device may yet carry it out
   */
  void writeEnded(Duration mayLandFor);
}
