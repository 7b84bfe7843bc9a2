package io.mayfly.transport.rdma.internal.verbs;

import java.io.IOException;

/** The native methods that are ours, not DiSNI's. Handles are DiSNI's object ids. */
final class Natives {
  /** In the result of {@link #sleep}: the event channel has an event. */
  static final int CONNECTION_EVENT = 1;

  private Natives() {}

  /** Makes {@code System.loadLibrary("disni")} find the library that is already loaded. */
  static native boolean publishAsDisni();

  static native int openBell() throws IOException;

  static native void ringBell(int bell);

  static native void closeBell(int bell);

  /** Sleeps until any of the three has news. A channel that is 0 is not watched. */
  static native int sleep(int bell, long eventChannel, long completionChannel, int timeoutMs);

  static native void moveToChannel(long id, long eventChannel) throws IOException;
}
