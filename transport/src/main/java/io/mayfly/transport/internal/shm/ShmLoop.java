package io.mayfly.transport.internal.shm;

import io.mayfly.core.internal.Threads;
import io.mayfly.core.internal.settings.ClientSettings;
import io.mayfly.transport.internal.Spinner;
import io.mayfly.transport.internal.TaskQueue;
import io.mayfly.transport.internal.spi.ListenContext;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** One thread that polls some clients' rings, and sleeps on their doorbells when all are idle. */
final class ShmLoop implements AutoCloseable {
  /** How often a busy loop spends a system call to notice clients that have gone. */
  private static final long SOCKET_CHECK_NS = 2_000_000;

  /** How often an idle loop looks for clients that never said hello. */
  private static final long SLEEP_MS = 5_000;

  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(10);

  private final Selector selector;
  private final long spinNs;
  private final TaskQueue tasks;
  private final List<ShmLink> links = new ArrayList<>();
  private final Thread thread;

  private volatile boolean stopping;

  ShmLoop(ListenContext context, int index) throws IOException {
    selector = Selector.open();
    tasks = new TaskQueue(selector::wakeup);
    spinNs = context.settings().get(ClientSettings.SPIN).toNanos();
    thread = Threads.start(context.name() + "-shm-" + index, this::run);
  }

  /** Runs a task on the loop's thread. Any thread may call. */
  void execute(Runnable task) {
    tasks.add(task);
  }

  void add(ShmLink link, long ringNumber) {
    links.add(link);
    link.start(selector, ringNumber);
  }

  @Override
  public void close() {
    stopping = true;
    selector.wakeup();
    Threads.join(thread, STOP_TIMEOUT);
  }

  private void run() {
    try (selector) {
      long activeNs = System.nanoTime();
      long checkedNs = activeNs;
      while (!stopping) {
        boolean worked = poll();
        long nowNs = System.nanoTime();
        if (worked) {
          activeNs = nowNs;
        } else if (!Spinner.pause(nowNs - activeNs, spinNs)) {
          sleep();
        }
        if (nowNs - checkedNs > SOCKET_CHECK_NS) {
          checkedNs = nowNs;
          selector.selectNow(ShmLoop::answer);
          sweep();
        }
      }
    } catch (IOException e) {
      System.getLogger(ShmLoop.class.getName()).log(Level.ERROR, "shared memory has stopped", e);
    } finally {
      tasks.runAll();
      links.forEach(ShmLink::close);
    }
  }

  private boolean poll() {
    boolean worked = tasks.runAll();
    for (int i = 0; i < links.size(); i++) {
      worked |= links.get(i).poll();
    }
    return worked;
  }

  private void sleep() throws IOException {
    tasks.setAsleep(true);
    links.forEach(link -> link.setAsleep(true));
    while (!poll() && !stopping) {
      // A flag may have been lowered by a ring whose bytes this thread had already seen.
      if (selector.select(ShmLoop::answer, SLEEP_MS) > 0) {
        break;
      }
      sweep();
    }
    tasks.setAsleep(false);
    links.forEach(link -> link.setAsleep(false));
  }

  private void sweep() {
    long nowNs = System.nanoTime();
    links.removeIf(link -> link.isFinished(nowNs));
  }

  private static void answer(SelectionKey key) {
    ((ShmLink) key.attachment()).answerDoorbell();
  }
}
