package io.mayfly.transport.rdma.internal.verbs;

import java.io.IOException;

/** The native methods that are ours, not DiSNI's. Handles are DiSNI's object ids. */
final class Natives {
  /** In the result of {@link #sleep}: the event channel has an event. */
  static final int CONNECTION_EVENT = 1;

  /** The most tags that {@link #awaitWatched} returns at once. */
  static final int MAX_TAGS = 64;

  private Natives() {}

  /** Makes {@code System.loadLibrary("disni")} find the library that is already loaded. */
  static native boolean publishAsDisni();

  static native int openBell() throws IOException;

  static native void ringBell(int bell);

  static native void closeDescriptor(int descriptor);

  /** Sleeps until any of the three has news. A bell of -1, or a channel of 0, is left out. */
  static native int sleep(int bell, long eventChannel, long completionChannel, int timeoutMs);

  static native int openWatch(int bell) throws IOException;

  static native void watch(int set, long eventChannel, long completionChannel, int tag)
      throws IOException;

  static native int awaitWatched(int set, int bell, int[] tags, int timeoutMs);

  static native void moveToChannel(long id, long eventChannel) throws IOException;
}
