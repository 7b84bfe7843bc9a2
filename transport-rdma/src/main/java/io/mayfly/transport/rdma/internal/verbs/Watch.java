package io.mayfly.transport.rdma.internal.verbs;

import java.io.IOException;
import java.util.function.IntConsumer;

/**
 * Like a {@link Sleeper}, for a thread that serves many connections. Any thread may call {@link
 * #wake}; the rest is for the one that sleeps.
 */
public final class Watch implements AutoCloseable {
  private final Sleeper sleeper = new Sleeper();
  private final int[] tags = new int[Natives.MAX_TAGS];
  private final int set;

  public Watch() throws IOException {
    try {
      set = Natives.openWatch(sleeper.bell);
    } catch (IOException e) {
      sleeper.close();
      throw e;
    }
  }

  /** Watches a connection until it is closed. The tag must not be negative. */
  public void add(ConnectionEvents events, CompletionQueue queue, int tag) throws IOException {
    Natives.watch(set, events.handle(), queue.channelHandle(), tag);
  }

  /** Sleeps for at most about {@code timeoutNs}, and reports each connection that has news. */
  public void await(long timeoutNs, IntConsumer hasNews) {
    int count = Natives.awaitWatched(set, sleeper.bell, tags, Sleeper.toMillis(timeoutNs));
    for (int i = 0; i < count; i++) {
      hasNews.accept(tags[i]);
    }
  }

  /** Takes a connection's completion notice, and returns whether it also has an event. */
  public static boolean takeNews(ConnectionEvents events, CompletionQueue queue) {
    int news = Natives.sleep(-1, events.handle(), queue.channelHandle(), 0);
    return (news & Natives.CONNECTION_EVENT) != 0;
  }

  public void wake() {
    sleeper.wake();
  }

  @Override
  public void close() {
    Natives.closeDescriptor(set);
    sleeper.close();
  }
}
